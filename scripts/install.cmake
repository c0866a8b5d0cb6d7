# What `cmake --install` and `cpack` put where. Every path between installed files is relative.
include(CMakePackageConfigHelpers)

# The component `program` is what the Python package holds.
install(TARGETS magref COMPONENT program)
install(TARGETS magref-petsc DESTINATION ${module_dir} COMPONENT program)
if(MAGREF_GMSH_FROM_PYPI)
  file(WRITE ${PROJECT_BINARY_DIR}/gmsh-library "${gmsh_at_run_time}\n")
  install(FILES ${PROJECT_BINARY_DIR}/gmsh-library DESTINATION . COMPONENT program)
endif()
install(TARGETS library EXPORT magref INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/magref.h TYPE INCLUDE)

install(EXPORT magref FILE magref-config.cmake NAMESPACE magref::
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/magref)
write_basic_package_version_file(magref-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/magref-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/magref)

file(RELATIVE_PATH pc_to_include /${CMAKE_INSTALL_LIBDIR}/pkgconfig /${CMAKE_INSTALL_INCLUDEDIR})
file(WRITE ${PROJECT_BINARY_DIR}/magref.pc "Name: magref
Description: ${PROJECT_DESCRIPTION}
Version: ${PROJECT_VERSION}
Cflags: -I\${pcfiledir}/${pc_to_include}
Libs: -L\${pcfiledir}/.. -Wl,-rpath,\${pcfiledir}/.. -lmagref
")
install(FILES ${PROJECT_BINARY_DIR}/magref.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The suite shares a table with the examples, through a link.
install(DIRECTORY validation/cases/ DESTINATION share/magref/validation COMPONENT program
        PATTERN team20-steel.csv EXCLUDE)
install(FILES examples/team20-steel.csv DESTINATION share/magref/validation COMPONENT program)
install(DIRECTORY examples DESTINATION share/magref COMPONENT program PATTERN __pycache__ EXCLUDE)
install(FILES docs/case.schema.json DESTINATION share/magref COMPONENT program)
install(FILES docs/magref.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC FILES_MATCHING PATTERN "*.md" PATTERN "*.png")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The magref project")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin) # these are loaded at run time
if(gmsh_prefix STREQUAL /usr)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libgmsh${GMSH_VERSION}")
endif()
include(CPack)
