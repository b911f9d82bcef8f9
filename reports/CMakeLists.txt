pkg_check_modules(pangocairo REQUIRED pangocairo)
pkg_check_modules(sheets REQUIRED IMPORTED_TARGET libqrencode xlsxwriter minizip expat)
find_library(LIBCSV csv REQUIRED)

lcdqc_library(reports)
# Pango and Cairo are loaded when the first PDF is drawn: see pdf/graphics_library.hpp.
target_include_directories(reports SYSTEM PRIVATE ${pangocairo_INCLUDE_DIRS})
target_link_libraries(reports PUBLIC inspection PRIVATE PkgConfig::sheets ${LIBCSV} ${CMAKE_DL_LIBS})
