lcdqc_layer(limits USES lcdqc_base)
