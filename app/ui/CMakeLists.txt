# The fonts are cut down to the characters that the workstation can show, and compiled in.
foreach(python IN ITEMS /usr/bin/python3 python3)
  execute_process(COMMAND ${python} -c "import fontTools" RESULT_VARIABLE failed ERROR_QUIET)
  if(failed EQUAL 0)
    set(subset ${python} -m fontTools.subset)
    break()
  endif()
endforeach()
if(NOT subset)
  set(subset pyftsubset)
endif()

function(subset_font from to unicodes)
  add_custom_command(
    OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${to}
    COMMAND ${subset} ${QUERN_DOWNLOADS}/fonts/${from} --unicodes=${unicodes} --no-hinting
            --drop-tables+=GSUB,GPOS,GDEF,STAT --name-IDs=0,13,14
            --output-file=${CMAKE_CURRENT_BINARY_DIR}/${to}
    DEPENDS ${QUERN_DOWNLOADS}/fonts/${from}
    VERBATIM)
  set(fonts ${fonts} ${CMAKE_CURRENT_BINARY_DIR}/${to} PARENT_SCOPE)
endfunction()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS kit/icons.h)
file(READ kit/icons.h icons)
string(REGEX MATCHALL "E[0-9A-F][0-9A-F][0-9A-F]" icons "${icons}")
list(JOIN icons "," icons)

set(latin 20-7E,A0-FF,2013,2014,2018,2019,201C,201D,2026,2212)
set(more_latin 100-17F,218-21B,1E9E)
set(greek_and_cyrillic 384-3CE,400-45F,490,491)
set(signs 2009,2022,202F,2032,2070-2079,20AC,2190-2193,221A,221E,2248,2260,2264,2265,2318)
subset_font(Inter_400Regular.ttf regular.ttf ${latin},${more_latin},${greek_and_cyrillic},${signs})
subset_font(Inter_600SemiBold.ttf semibold.ttf ${latin})
subset_font(lucide.ttf icons.ttf ${icons})
quern_embed(quern_ui embedded_fonts ${fonts})
