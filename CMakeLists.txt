cmake_minimum_required(VERSION 3.21)
project(twise VERSION 0.1.0 DESCRIPTION "Combinatorial interaction testing of software product lines" LANGUAGES CXX)

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Threads REQUIRED)

add_library(twise INTERFACE)
add_library(twise::twise ALIAS twise)
target_compile_features(twise INTERFACE cxx_std_20)
target_include_directories(twise INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(twise INTERFACE Boost::headers Threads::Threads)
