lcdqc_library(inspection)
target_link_libraries(inspection PUBLIC patterns opencv fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)

file(GLOB_RECURSE pixel_loops CONFIGURE_DEPENDS aim/*.cpp vision/*.cpp)
set_source_files_properties(${pixel_loops} PROPERTIES COMPILE_OPTIONS "-O2;-ftree-vectorize;-fno-math-errno")
