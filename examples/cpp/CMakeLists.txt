# cmake -S . -B build -DCMAKE_PREFIX_PATH=/path/to/dist/native && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(destripe CXX)
find_package(vsnr 1.0 REQUIRED)

add_executable(destripe destripe.cpp)
target_compile_features(destripe PRIVATE cxx_std_17)
target_link_libraries(destripe PRIVATE vsnr::vsnr)

if(WIN32)
    add_custom_command(TARGET destripe POST_BUILD
        COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${VSNR_RUNTIME_FILES} "$<TARGET_FILE_DIR:destripe>")
endif()
