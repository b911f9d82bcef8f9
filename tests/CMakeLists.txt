find_package(Catch2 2 REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)
pkg_check_modules(minizip REQUIRED IMPORTED_TARGET minizip)
include(Catch)

# Test code is cheap to run and dear to optimise.
set(CMAKE_CXX_FLAGS_RELEASE "-O0")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC station Catch2::Catch2 ${RAPIDCHECK})
target_compile_definitions(test_support
    PUBLIC CATCH_CONFIG_FAST_COMPILE
    PRIVATE LCDQC_PROGRAM="$<TARGET_FILE:lcdqc>" LCDQC_MISHAPS="$<TARGET_FILE:mishaps>"
            LCDQC_KEPT_DATA="${CMAKE_CURRENT_SOURCE_DIR}/formats/data")
add_dependencies(test_support lcdqc mishaps)

# Preloaded into the program under test, which brings the sanitizer if there is one.
add_library(mishaps MODULE preload/mishaps.cpp)
target_compile_options(mishaps PRIVATE -fno-sanitize=all)
target_link_options(mishaps PRIVATE -fno-sanitize=all)

add_library(test_main STATIC main.cpp)
target_link_libraries(test_main PUBLIC test_support)

set(timeout_s 600)
if(LCDQC_SANITIZE)
    set(timeout_s 3600)
endif()

# One program from the tests in a folder, with the folder's name as their CTest label.
function(lcdqc_tests folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE test_main ${ARGN})
    catch_discover_tests(test_${folder} PROPERTIES LABELS ${folder} TIMEOUT ${timeout_s} SKIP_REGULAR_EXPRESSION SKIPPED:)
endfunction()

file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(lcdqc_bench ${bench_sources})
target_link_libraries(lcdqc_bench PRIVATE test_support)

add_test(NAME "The installed program runs with its catalog and documents"
    COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/install.cmake)

lcdqc_tests(aim)
lcdqc_tests(photograph)
lcdqc_tests(images jpeg png tiff heif webp)
lcdqc_tests(patterns)
lcdqc_tests(standard)
lcdqc_tests(vision)
lcdqc_tests(station)
lcdqc_tests(sampling)
lcdqc_tests(db)
lcdqc_tests(reports xlsxwriter)
lcdqc_tests(workflows)
lcdqc_tests(plant)
lcdqc_tests(console)
lcdqc_tests(gauge)
lcdqc_tests(fixtures PkgConfig::aravis)
lcdqc_tests(formats)

file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(fuzz_targets STATIC ${fuzz_sources})
target_link_libraries(fuzz_targets PUBLIC test_support PRIVATE PkgConfig::minizip)
lcdqc_tests(faults fuzz_targets)
if(LCDQC_SANITIZE STREQUAL "address")
    add_executable(lcdqc_fuzz fuzz/libfuzzer.cpp)
    target_link_libraries(lcdqc_fuzz PRIVATE fuzz_targets -fsanitize=fuzzer)
endif()

add_test(NAME "The browser tests' npm packages are installed" COMMAND ${PROJECT_SOURCE_DIR}/.ci/node-packages)
set_tests_properties("The browser tests' npm packages are installed" PROPERTIES FIXTURES_SETUP npm LABELS browser)
foreach(user operator desk phone)
    set(name "The console's ${user} screens work in Chromium")
    add_test(NAME ${name} COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/browser/${user}.test.js)
    set_tests_properties(${name} PROPERTIES
        LABELS browser FIXTURES_REQUIRED npm TIMEOUT 1200 ENVIRONMENT LCDQC_PROGRAM=$<TARGET_FILE:lcdqc>)
endforeach()

# simavr is under the GPL, so it is linked into this test program alone.
find_library(SIMAVR simavr REQUIRED)
lcdqc_tests(firmware ${SIMAVR})
set_source_files_properties(firmware/simulated_mega.cpp PROPERTIES COMPILE_OPTIONS -O2)
target_compile_definitions(test_firmware PRIVATE LCDPROC_DRIVERS="/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/lcdproc")
target_compile_definitions(test_fixtures PRIVATE LCDQC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_definitions(test_console PRIVATE LCDQC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

if(LCDQC_SANITIZE STREQUAL "thread")
    target_sources(lcdqc PRIVATE serial_opencv.cpp)
    target_sources(test_main INTERFACE serial_opencv.cpp)
endif()
