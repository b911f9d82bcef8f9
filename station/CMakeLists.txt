find_package(CLI11 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(tomlplusplus REQUIRED)

lcdqc_library(station EXCLUDE "^main.cpp$")

# Puts the text files that match into the program, as what `function` of catalog/built_in.hpp returns.
function(build_in function pattern)
    file(GLOB files CONFIGURE_DEPENDS ${pattern})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
    foreach(path IN LISTS files)
        cmake_path(GET path FILENAME name)
        file(READ ${path} text)
        string(APPEND built_in_files "BuiltInFile{\"${name}\", R\"built_in(${text})built_in\"},\n")
    endforeach()
    configure_file(catalog/built_in.cpp.in ${function}.cpp @ONLY)
    target_sources(station PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
endfunction()
build_in(built_in_catalog catalog/*/*.toml)
build_in(built_in_pages console/web/*)

target_link_libraries(station
    PUBLIC db fixtures inspection reports
    PRIVATE CLI11::CLI11 tomlplusplus::tomlplusplus OpenSSL::SSL)
target_compile_definitions(station PRIVATE LCDQC_VERSION="${PROJECT_VERSION}")

add_executable(lcdqc main.cpp)
target_link_libraries(lcdqc PRIVATE station)
set_target_properties(lcdqc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS lcdqc)
