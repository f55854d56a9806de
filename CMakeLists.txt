cmake_minimum_required(VERSION 3.18)
project(hiero LANGUAGES CXX)

option(HIERO_TESTS "Build the C++ tests, in place of the extension" OFF)
option(HIERO_SANITIZE "Build the C++ tests with sanitizers" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
include_directories(hiero/native)
# Fused multiply-adds would make scores differ between machines.
# The other two flags change no result, and let loops with comparisons and roots be vectorised.
set(HIERO_FLAGS -Wall -Wextra -ffp-contract=off -fno-trapping-math -fno-math-errno)
file(GLOB FEATURE_SOURCES CONFIGURE_DEPENDS hiero/native/features/*.cpp)

if(HIERO_SANITIZE)
  set(SANITIZERS -fsanitize=address,undefined -fno-sanitize-recover=all)
endif()
if(HIERO_TESTS OR HIERO_SANITIZE)
  file(GLOB TEST_SOURCES tests/native/*.cpp)
  add_executable(native_tests ${TEST_SOURCES} ${FEATURE_SOURCES})
  target_compile_options(native_tests PRIVATE ${HIERO_FLAGS} -Werror -O1 -g1 ${SANITIZERS})
  target_compile_definitions(native_tests PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(native_tests PRIVATE ${SANITIZERS})
  enable_testing()
  add_test(NAME native COMMAND native_tests)
  return()
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
file(GLOB BINDING_SOURCES CONFIGURE_DEPENDS hiero/native/binding/*.cpp)
nanobind_add_module(_native NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${BINDING_SOURCES} ${FEATURE_SOURCES})
target_compile_options(_native PRIVATE ${HIERO_FLAGS})
install(TARGETS _native LIBRARY DESTINATION hiero)
