find_package(CLI11 2.1 REQUIRED CONFIG)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)

file(GLOB files CONFIGURE_DEPENDS *.cpp)
twise_add_unity_program(twise_command ${files})
target_link_libraries(twise_command PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(twise_command PROPERTIES OUTPUT_NAME twise RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Loading shared libraries takes as long as sampling a small model, and a third of the memory. Before version
# 2.34, threads do not work in a static program with glibc.
option(TWISE_STATIC_COMMAND "Link the twise command statically, where GCC and glibc can" ON)
if(TWISE_STATIC_COMMAND AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static-pie)
  check_cxx_source_compiles([[
    #include <thread>
    static_assert(__GLIBC_PREREQ(2, 34), "too old");
    int main() { std::thread([] {}).join(); }
  ]] TWISE_LINKS_STATICALLY)
  if(TWISE_LINKS_STATICALLY)
    target_link_options(twise_command PRIVATE -static-pie)
  endif()
endif()

if(TWISE_INSTALL_COMMAND)
  install(TARGETS twise_command)
endif()
