# On damaged files the third-party decoders overflow signed numbers. Wrapping makes that defined,
# and the same on every platform.
set_source_files_properties(codecs.cpp vorbis_decoder.cpp TARGET_DIRECTORY quern_audio_file
  PROPERTIES COMPILE_OPTIONS "-fwrapv;-fno-strict-aliasing;-fno-sanitize=undefined;-w")

# stb_vorbis 1.22 takes an interleaved residue to have two channels, which turns 5.1 into noise.
file(READ ${miniaudio_SOURCE_DIR}/extras/stb_vorbis.c source)
string(REPLACE "rtype == 2 ? n*2 : n;" "rtype == 2 ? n*ch : n;" source "${source}")
set(mended ${CMAKE_CURRENT_BINARY_DIR}/mended_stb_vorbis.c)
file(WRITE ${mended}.new "${source}")
file(COPY_FILE ${mended}.new ${mended} ONLY_IF_DIFFERENT)
target_include_directories(quern_audio_file SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
