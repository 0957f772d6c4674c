# find_package(vsnr) gives the target vsnr::vsnr. VSNR_RUNTIME_FILES lists the loader and its engines, which
# must be copied together: on Windows, beside the program.
get_filename_component(_vsnr_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

if(NOT TARGET vsnr::vsnr)
    add_library(vsnr::vsnr SHARED IMPORTED)
    set_target_properties(vsnr::vsnr PROPERTIES
        IMPORTED_LOCATION "${_vsnr_prefix}/lib/@LIBRARY@"
        INTERFACE_INCLUDE_DIRECTORIES "${_vsnr_prefix}/include")
    if(WIN32)
        set_target_properties(vsnr::vsnr PROPERTIES IMPORTED_IMPLIB "${_vsnr_prefix}/lib/vsnr.lib")
    endif()
endif()

get_filename_component(_vsnr_name "@LIBRARY@" NAME_WE)
get_filename_component(_vsnr_extension "@LIBRARY@" EXT)
file(GLOB VSNR_RUNTIME_FILES "${_vsnr_prefix}/lib/${_vsnr_name}*${_vsnr_extension}")

unset(_vsnr_prefix)
unset(_vsnr_name)
unset(_vsnr_extension)
