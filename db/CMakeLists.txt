find_package(SQLiteCpp REQUIRED)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(pq REQUIRED libpq)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS plant/log.sql plant/views.sql)
file(READ plant/log.sql log_sql)
file(READ plant/views.sql views_sql)
configure_file(plant/server_sql.cpp.in server_sql.cpp @ONLY)

lcdqc_library(db)
target_sources(db PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/server_sql.cpp)
# libpq is loaded by the first command that talks to the plant: see plant/pq_library.hpp.
target_include_directories(db SYSTEM PRIVATE ${pq_INCLUDE_DIRS})
target_link_libraries(db PUBLIC inspection SQLiteCpp PkgConfig::sodium PRIVATE ${CMAKE_DL_LIBS})
