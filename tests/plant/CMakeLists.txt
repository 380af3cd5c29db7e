# What bench/bench_plant.sh needs beside the program.
add_executable(plant_load load.c)
target_link_libraries(plant_load PRIVATE test_support)
