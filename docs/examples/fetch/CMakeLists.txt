cmake_minimum_required(VERSION 3.22)
project(fetching CXX)

include(FetchContent)
FetchContent_Declare(overlace GIT_REPOSITORY ${OVERLACE_URL} GIT_TAG main)
FetchContent_MakeAvailable(overlace)

add_executable(walk ../walk.cpp)
target_link_libraries(walk PRIVATE overlace::engine)
