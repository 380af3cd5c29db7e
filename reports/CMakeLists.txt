lcdqc_layer(reports USES lcdqc_db PACKAGES pangocairo cairo-pdf cairo-svg xlsxwriter)
