# A project of somebody else's, which gets twise in one of three ways.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)
enable_testing()

set(WANTED_VERSION 0.1 CACHE STRING "The version to ask find_package for")
set(WANTED_TARGET twise::twise CACHE STRING "The target to link")

if(TWISE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(twise GIT_REPOSITORY ${TWISE_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(twise)
elseif(TWISE_FOLDER)
  add_subdirectory(${TWISE_FOLDER} twise)
else()
  find_package(twise ${WANTED_VERSION} REQUIRED)
endif()

add_executable(consumer main.cpp model.cpp)
target_link_libraries(consumer PRIVATE ${WANTED_TARGET} $<TARGET_NAME_IF_EXISTS:twise::cadical>)
