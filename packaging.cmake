# What `cmake --install` puts beside the program, and the Debian package that `./run package` makes of it all.

install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/docs)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The lcdqc authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Drives a module through test patterns, photographs the glass, measures what\n"
    "is wrong, decides the lot by its sampling plan and keeps the evidence.")
string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What no linker records: the reports' fonts, and `lp` for printing them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, fonts-noto-cjk")
string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libpangocairo-1.0-0, libpq5, libheif1")  # Loaded on demand, so no scan finds them.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cups-client, avrdude")
include(CPack)
