# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.20)
project(consumer LANGUAGES CXX)

add_executable(my_program main.cpp)
include(recipe.cmake)  # The test copies it from docs/installing.md.
