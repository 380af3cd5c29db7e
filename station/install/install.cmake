# What `cmake --install` puts in place, and the .deb that `./run package` makes of it.
set(here ${CMAKE_CURRENT_LIST_DIR})
set(made ${PROJECT_BINARY_DIR})
set(examples ${PROJECT_SOURCE_DIR}/fixtures/examples)

install(TARGETS lcdqc)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(DIRECTORY ${examples} TYPE DOC FILES_MATCHING PATTERN *.ini)
install(FILES ${examples}/70-lcdqc.rules DESTINATION lib/udev/rules.d)
install(FILES ${here}/lcdqc.service DESTINATION lib/systemd/system)

# The program writes these two itself, so a cross build goes without.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT ${made}/lcdqc.1.gz ${made}/lcdqc.bash DEPENDS lcdqc
                     COMMAND lcdqc help man > ${made}/lcdqc.1
                     COMMAND gzip -9nf ${made}/lcdqc.1
                     COMMAND lcdqc help completion > ${made}/lcdqc.bash)
  add_custom_target(manual ALL DEPENDS ${made}/lcdqc.1.gz ${made}/lcdqc.bash)
  install(FILES ${made}/lcdqc.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
  install(FILES ${made}/lcdqc.bash RENAME lcdqc OPTIONAL
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "lcdqc maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "incoming-inspection station for LCD modules")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Tests LCD modules on a jig against their datasheets, decides lots by AQL
sampling, and reports on suppliers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, libpq5, fonts-dejavu-core, fonts-noto-cjk")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${here}/postinst ${here}/prerm)
include(CPack)
