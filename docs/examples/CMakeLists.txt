cmake_minimum_required(VERSION 3.22)
project(examples C CXX)
find_package(overlace 1.0 REQUIRED COMPONENTS engine gdal c)
find_package(Boost REQUIRED)

foreach(example shapes walk boost)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE overlace::engine)
endforeach()
target_link_libraries(boost PRIVATE Boost::headers)

add_executable(layers layers.cpp)
target_link_libraries(layers PRIVATE overlace::gdal)

add_executable(wkb wkb.c)
target_link_libraries(wkb PRIVATE overlace::c)
