find_package(SQLiteCpp REQUIRED)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)

lcdqc_library(db)
target_link_libraries(db PUBLIC inspection SQLiteCpp PkgConfig::sodium)
