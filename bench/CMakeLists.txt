find_package(benchmark REQUIRED CONFIG)

file(GLOB files CONFIGURE_DEPENDS *_bench.cpp)
twise_add_unity_program(twise_bench ${files})
target_include_directories(twise_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(twise_bench PRIVATE TWISE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(twise_bench PRIVATE benchmark::benchmark_main $<TARGET_NAME_IF_EXISTS:twise::cadical>)
set_target_properties(twise_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
