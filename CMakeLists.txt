cmake_minimum_required(VERSION 3.18)
project(magref VERSION 0.1.0 LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_FLAGS_RELEASE "-O2 -g1")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(MAGREF_WERROR "Treat warnings as errors" OFF)
option(MAGREF_TESTS "Build the tests" OFF)

find_package(PkgConfig REQUIRED)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc mpi-c)
pkg_check_modules(SMALL REQUIRED IMPORTED_TARGET yaml-0.1 jansson muparser openblas)
find_library(GSL_LIBRARY gsl REQUIRED) # without its own slow CBLAS
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
find_path(GMSH_INCLUDE_DIR gmshc.h REQUIRED)

add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -fno-math-errno -ffp-contract=fast
                    $<$<BOOL:${MAGREF_WERROR}>:-Werror>)
add_compile_definitions(_GNU_SOURCE MAGREF_VERSION="${PROJECT_VERSION}"
                        GMSH_LIBRARY_NAME="libgmsh.so.4.8")

file(GLOB_RECURSE ENGINE_SOURCES CONFIGURE_DEPENDS
     core/*.c materials/*.c mesh/*.c solver/*.c validation/*.c io/*.c)
add_library(engine STATIC ${ENGINE_SOURCES})
target_include_directories(engine PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(engine SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})
target_link_libraries(engine PUBLIC PkgConfig::PETSC PkgConfig::SMALL ${GSL_LIBRARY} ${CHOLMOD_LIBRARY} ${METIS_LIBRARY} m ${CMAKE_DL_LIBS})

file(GLOB CLI_SOURCES CONFIGURE_DEPENDS cli/*.c)
add_executable(magref ${CLI_SOURCES})
target_link_libraries(magref PRIVATE engine)

# The program finds its validation suite beside itself, built or installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/magref)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/validation/cases ${PROJECT_BINARY_DIR}/share/magref/validation SYMBOLIC)
include(GNUInstallDirs)
install(TARGETS magref)
install(DIRECTORY validation/cases/ DESTINATION share/magref/validation)

if(MAGREF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
