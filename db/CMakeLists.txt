lcdqc_layer(db USES lcdqc_limits PACKAGES sqlite3)
