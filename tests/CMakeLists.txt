find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB test_sources CONFIGURE_DEPENDS support/*.cpp unit/*.cpp e2e/*.cpp)
add_executable(fabc_tests ${test_sources})
target_link_libraries(fabc_tests PRIVATE fabc_core GTest::gmock GTest::gtest_main)
# Optimising the tests themselves would only lengthen the build.
target_compile_options(fabc_tests PRIVATE -O0)
set_source_files_properties(support/harness.cpp PROPERTIES COMPILE_DEFINITIONS
  "FABC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";FABC_PROGRAM=\"${PROJECT_BINARY_DIR}/bin/fabc\"")
add_dependencies(fabc_tests fabc)
gtest_discover_tests(fabc_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 120)
