# Installs BUILD under a prefix of its own, and uses the program from there with an empty home.

set(prefix ${BUILD}/tests/installed)
file(REMOVE_RECURSE ${prefix})
unset(ENV{DESTDIR})
execute_process(COMMAND ${CMAKE_COMMAND} --install ${BUILD} --prefix ${prefix} OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)

foreach(file copyright docs/aim.md)
    if(NOT EXISTS ${prefix}/share/doc/lcdqc/${file})
        message(FATAL_ERROR "${file} was not installed")
    endif()
endforeach()

execute_process(COMMAND env -i HOME=${prefix} ${prefix}/bin/lcdqc modules
    WORKING_DIRECTORY ${prefix} OUTPUT_VARIABLE modules COMMAND_ERROR_IS_FATAL ANY)
if(NOT modules MATCHES generic-1602)
    message(FATAL_ERROR "the installed program has no catalog: ${modules}")
endif()
file(REMOVE_RECURSE ${prefix})
