# On damaged files the third-party decoders overflow signed numbers. Wrapping makes that defined,
# and the same on every platform.
set_source_files_properties(codecs.cpp vorbis_decoder.cpp TARGET_DIRECTORY quern_audio_file
  PROPERTIES COMPILE_OPTIONS "-fwrapv;-fno-strict-aliasing;-fno-sanitize=undefined;-w")
