# What `cmake --install` and CPack deliver. Everything is found relative to the prefix, so an
# installation can be moved.
include(Notices)
if(EMSCRIPTEN)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(templates ${CMAKE_CURRENT_LIST_DIR}/package)

# The programs look for ../share/quern/sounds, so these two places are fixed.
set(sounds_folder share/quern/sounds)
install(TARGETS quern DESTINATION bin)
file(GLOB sound_files CONFIGURE_DEPENDS ${QUERN_DOWNLOADS}/sounds/*.flac)
install(FILES ${sound_files} DESTINATION ${sounds_folder})

if(TARGET quern-desktop)
  install(TARGETS quern-desktop DESTINATION bin OPTIONAL)
  install(FILES ${templates}/quern.desktop DESTINATION share/applications)
  install(FILES ${templates}/quern-mime.xml DESTINATION share/mime/packages RENAME quern.xml)
  install(FILES web/site/icon.svg DESTINATION share/icons/hicolor/scalable/apps RENAME quern.svg)
endif()

install(FILES LICENSE README.md ${QUERN_NOTICES} DESTINATION share/doc/quern)
install(FILES LICENSE DESTINATION share/doc/quern RENAME copyright)
install(DIRECTORY docs DESTINATION share/doc/quern)

# Quern::engine, with every library of ours that it links.
function(install_with_libraries target)
  get_target_property(installed ${target} QUERN_INSTALLED)
  if(installed)
    return()
  endif()
  string(REGEX REPLACE "^quern_" "" name ${target})
  set_target_properties(${target} PROPERTIES QUERN_INSTALLED ON EXPORT_NAME ${name})
  install(TARGETS ${target} EXPORT QuernTargets ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/quern)
  get_target_property(libraries ${target} INTERFACE_LINK_LIBRARIES)
  string(REGEX MATCHALL "[a-z][a-z0-9_]+" libraries "${libraries}")
  foreach(library IN LISTS libraries)
    if(TARGET ${library})
      install_with_libraries(${library})
    endif()
  endforeach()
endfunction()
install_with_libraries(quern_engine)

set(include_folder ${CMAKE_INSTALL_INCLUDEDIR}/quern)
target_include_directories(quern_engine INTERFACE $<INSTALL_INTERFACE:${include_folder}>)
target_compile_features(quern_engine INTERFACE cxx_std_20)
# The headers hold inline arithmetic, which must round in a user's program as it does here.
target_compile_options(quern_engine INTERFACE $<INSTALL_INTERFACE:-ffp-contract=off>)
install(DIRECTORY engine DESTINATION ${include_folder} FILES_MATCHING PATTERN *.h)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Quern)
set(config ${PROJECT_BINARY_DIR}/package/QuernConfig)
configure_package_config_file(${templates}/QuernConfig.cmake.in ${config}.cmake
                              INSTALL_DESTINATION ${config_folder} PATH_VARS sounds_folder)
write_basic_package_version_file(${config}Version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${config}.cmake ${config}Version.cmake DESTINATION ${config_folder})
install(EXPORT QuernTargets NAMESPACE Quern:: DESTINATION ${config_folder})

string(TOLOWER ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR} platform)
set(CPACK_PACKAGE_NAME quern)
set(CPACK_PACKAGE_FILE_NAME quern-${PROJECT_VERSION}-${platform})
set(CPACK_PACKAGE_CONTACT "The Quern authors")
set(CPACK_PACKAGE_DESCRIPTION "The desktop app, the command line, and the engine as a C++ library.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_GENERATOR TGZ)
# Not by whether dpkg-dev is there: it may be installed only after the build was configured.
if(EXISTS /etc/debian_version)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
