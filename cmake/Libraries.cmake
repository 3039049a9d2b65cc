# One target for each library in libraries.txt. Their own build scripts are not run: several take
# minutes to configure under Emscripten, and we need only a few files of each.
include(FetchContent)

set(QUERN_DOWNLOADS ${PROJECT_SOURCE_DIR}/build CACHE PATH
    "Where scripts/set-up.sh leaves libraries/, sounds/ and fonts/")

file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/libraries.txt rows REGEX "^[a-z]")
foreach(row IN LISTS rows)
  separate_arguments(row)
  list(GET row 0 name)
  list(GET row 3 repository)
  list(GET row 4 tag)
  string(TOUPPER ${name} upper)
  if(EXISTS ${QUERN_DOWNLOADS}/libraries/${name})
    set(FETCHCONTENT_SOURCE_DIR_${upper} ${QUERN_DOWNLOADS}/libraries/${name})
  endif()
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON
                       SOURCE_SUBDIR not-built)
  FetchContent_MakeAvailable(${name})
endforeach()

# quern_library(NAME ROOT folder INCLUDE folders… [SOURCES patterns…]), relative to ROOT.
function(quern_library name)
  cmake_parse_arguments(arg "" "ROOT" "INCLUDE;SOURCES" ${ARGN})
  if(arg_SOURCES)
    list(TRANSFORM arg_SOURCES PREPEND ${arg_ROOT}/)
    file(GLOB sources ${arg_SOURCES})
    add_library(${name} STATIC EXCLUDE_FROM_ALL ${sources})
    target_compile_options(${name} PRIVATE -w)
    set(scope PUBLIC)
  else()
    add_library(${name} INTERFACE)
    set(scope INTERFACE)
  endif()
  foreach(folder IN LISTS arg_INCLUDE)
    target_include_directories(${name} SYSTEM ${scope} $<BUILD_INTERFACE:${arg_ROOT}/${folder}>)
  endforeach()
endfunction()

quern_library(json ROOT ${json_SOURCE_DIR} INCLUDE include)
quern_library(cli11 ROOT ${cli11_SOURCE_DIR} INCLUDE include)
# These two are compiled by the files that use them, which give them our own math.
quern_library(miniaudio ROOT ${miniaudio_SOURCE_DIR} INCLUDE .)
quern_library(kissfft ROOT ${kissfft_SOURCE_DIR} INCLUDE .)

quern_library(highway ROOT ${highway_SOURCE_DIR} INCLUDE .
              SOURCES hwy/abort.cc hwy/per_target.cc hwy/targets.cc)
# x86 gets SSE2, AVX2 and AVX-512; Arm gets NEON. The kernels need a width known when compiling.
set(unused_targets HWY_SSSE3 HWY_SSE4 HWY_AVX3_DL HWY_AVX3_ZEN4 HWY_AVX3_SPR HWY_SVE HWY_SVE2
    HWY_SVE_256 HWY_SVE2_128 HWY_NEON_BF16 HWY_RVV)
list(JOIN unused_targets "|" unused_targets)
target_compile_definitions(highway PUBLIC "HWY_DISABLED_TARGETS=(${unused_targets})")

quern_library(zlib ROOT ${zlib_SOURCE_DIR} INCLUDE .
              SOURCES adler32.c compress.c crc32.c deflate.c inf*.c trees.c uncompr.c zutil.c)
quern_library(minizip ROOT ${zlib_SOURCE_DIR}/contrib/minizip INCLUDE .
              SOURCES ioapi.c unzip.c zip.c)
target_compile_definitions(minizip PRIVATE NOCRYPT NOUNCRYPT USE_FILE32API)
target_link_libraries(minizip PUBLIC zlib)

quern_library(imgui ROOT ${imgui_SOURCE_DIR} INCLUDE . backends
              SOURCES imgui.cpp imgui_draw.cpp imgui_tables.cpp imgui_widgets.cpp)
# WebGL cannot offset indices, so 16 bits would end a busy picture at 65536 vertices.
# With 16-bit characters, editing a name would destroy its emoji and its rarer Chinese characters.
target_compile_definitions(imgui PUBLIC IMGUI_DISABLE_DEMO_WINDOWS IMGUI_DISABLE_DEBUG_TOOLS
                           IMGUI_DEFINE_MATH_OPERATORS IMGUI_USE_WCHAR32 ImDrawIdx=unsigned)

if(EMSCRIPTEN)
  set(folders . atomic audio audio/disk audio/dummy audio/emscripten cpuinfo dynapi events file
      filesystem/emscripten haptic haptic/dummy hidapi joystick joystick/emscripten
      joystick/virtual libm loadso/dlopen locale locale/emscripten misc misc/emscripten power
      power/emscripten render render/opengles2 render/software sensor sensor/dummy stdlib thread
      thread/generic timer timer/unix video video/dummy video/emscripten video/offscreen
      video/yuv2rgb)
  list(TRANSFORM folders REPLACE "(.+)" "src/\\1/*.c")
  quern_library(sdl2 ROOT ${sdl2_SOURCE_DIR} SOURCES ${folders})
  # Not SYSTEM, so that it comes before the stand-in headers in Emscripten's sysroot.
  target_include_directories(sdl2 BEFORE PUBLIC ${sdl2_SOURCE_DIR}/include)
  target_link_options(sdl2 INTERFACE -sUSE_SDL=0)
  target_compile_options(sdl2 PRIVATE -Oz)
  # The page never copies a surface, and the fast ways to do so would add 25 kB to its download.
  set_source_files_properties(${sdl2_SOURCE_DIR}/src/video/SDL_blit.c PROPERTIES
                              COMPILE_DEFINITIONS SDL_LEAN_AND_MEAN=1)
  target_compile_options(imgui PRIVATE -Os)
  if(EMSCRIPTEN_VERSION VERSION_LESS 3.1.23)
    target_compile_options(sdl2 PRIVATE "-DEM_JS_DEPS(a,b)=")
  endif()
elseif(QUERN_DESKTOP)
  find_package(SDL2 REQUIRED)
  find_package(OpenGL REQUIRED)
  add_library(sdl2 INTERFACE)
  target_link_libraries(sdl2 INTERFACE SDL2::SDL2 OpenGL::GL ${CMAKE_DL_LIBS})
endif()
if(TARGET sdl2)
  quern_library(imgui_backends ROOT ${imgui_SOURCE_DIR}/backends INCLUDE .
                SOURCES imgui_impl_sdl2.cpp imgui_impl_opengl3.cpp)
  target_link_libraries(imgui_backends PUBLIC imgui sdl2)
endif()

if(QUERN_TESTS)
  # The one-file build compiles far faster, and the small headers are far quicker to include.
  quern_library(catch2 ROOT ${catch2_SOURCE_DIR} INCLUDE src SOURCES extras/catch_amalgamated.cpp)
  set(CATCH_CONFIG_DEFAULT_REPORTER console)
  set(CATCH_CONFIG_CONSOLE_WIDTH 80)
  configure_file(${catch2_SOURCE_DIR}/src/catch2/catch_user_config.hpp.in
                 ${PROJECT_BINARY_DIR}/catch2/catch2/catch_user_config.hpp)
  target_include_directories(catch2 SYSTEM INTERFACE ${PROJECT_BINARY_DIR}/catch2)
  target_compile_options(catch2 PRIVATE -O0)
  if(EMSCRIPTEN)
    target_compile_definitions(catch2 PUBLIC CATCH_CONFIG_NO_POSIX_SIGNALS)
    target_compile_options(catch2 PUBLIC -fno-exceptions)
  endif()
endif()
