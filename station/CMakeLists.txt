find_package(CLI11 REQUIRED)
find_package(tomlplusplus REQUIRED)

file(GLOB catalog_files CONFIGURE_DEPENDS catalog/*/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${catalog_files})
foreach(path IN LISTS catalog_files)
    cmake_path(GET path FILENAME name)
    file(READ ${path} text)
    string(APPEND built_in_files "BuiltInFile{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
configure_file(catalog/built_in.cpp.in built_in.cpp @ONLY)

lcdqc_library(station EXCLUDE "^main.cpp$")
target_sources(station PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp)
target_link_libraries(station
    PUBLIC db fixtures inspection reports
    PRIVATE CLI11::CLI11 tomlplusplus::tomlplusplus)
target_compile_definitions(station PRIVATE LCDQC_VERSION="${PROJECT_VERSION}")

add_executable(lcdqc main.cpp)
target_link_libraries(lcdqc PRIVATE station)
set_target_properties(lcdqc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS lcdqc)
