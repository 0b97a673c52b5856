cmake_minimum_required(VERSION 3.22)
project(OwnLaw LANGUAGES CXX)

find_package(Volute 0.1 REQUIRED)
add_executable(volute_kim main.cpp)
target_link_libraries(volute_kim PRIVATE Volute::volute)
