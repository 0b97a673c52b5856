cmake_minimum_required(VERSION 3.22)
project(TwoMagnets LANGUAGES CXX)

find_package(Volute 0.1 REQUIRED)
add_executable(two_magnets main.cpp)
target_link_libraries(two_magnets PRIVATE Volute::volute)
