cmake_minimum_required(VERSION 3.25)
project(Planner LANGUAGES CXX)

find_package(Batchwright 0.1 REQUIRED)
add_executable(planner planner.cpp)
target_link_libraries(planner PRIVATE Batchwright::batchwright)
