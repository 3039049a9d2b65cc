# A project of its own. After installing Quern: cmake -S . -B build && cmake --build build
cmake_minimum_required(VERSION 3.22)
project(QuernExample LANGUAGES CXX)

find_package(Quern REQUIRED)

add_executable(game_music game_music.cpp)
target_compile_features(game_music PRIVATE cxx_std_20)
target_link_libraries(game_music PRIVATE Quern::engine)
