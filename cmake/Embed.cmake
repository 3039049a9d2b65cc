# quern_embed(TARGET FUNCTION files…) compiles files into TARGET. Declare
#   std::span<const quern::EmbeddedFile> FUNCTION();      (engine/base/embedded.h)
# in namespace quern to read them, in the order given. The files may be generated ones.
if(CMAKE_SCRIPT_MODE_FILE)
  set(arrays "")
  set(rows "")
  set(index 0)
  foreach(path IN LISTS FILES)
    file(READ ${path} hex HEX)
    file(SIZE ${path} size)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
    get_filename_component(name ${path} NAME)
    string(APPEND arrays "constexpr char file${index}[] = \"${bytes}\";\n")
    string(APPEND rows "  {\"${name}\", {file${index}, ${size}}},\n")
    math(EXPR index "${index} + 1")
  endforeach()
  file(WRITE ${OUTPUT} "#include \"engine/base/embedded.h\"\nnamespace quern {\nnamespace {\n"
       "${arrays}constexpr EmbeddedFile files[] = {\n${rows}};\n}\n"
       "std::span<const EmbeddedFile> ${FUNCTION}() { return files; }\n}\n")
  return()
endif()

function(quern_embed target function)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} "-DFILES=${ARGN}"
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  # An object library of its own, so that this works from any folder.
  add_library(${function} OBJECT ${output})
  quern_own_code(${function})
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${function}>)
endfunction()
