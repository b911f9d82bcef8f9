lcdqc_library(patterns)
