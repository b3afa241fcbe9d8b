# Writes OUTPUT, a source file that holds every file of the folder STDLIB.
file(GLOB paths RELATIVE "${STDLIB}" "${STDLIB}/*/*.fab" "${STDLIB}/*/*.toml" "${STDLIB}/*/*.v")
set(entries "")
foreach(path IN LISTS paths)
  string(REGEX REPLACE "^(.*)/(.*)\\.(.*)$" "\"\\1\", \"\\2\", \"\\3\"" names "${path}")
  file(READ "${STDLIB}/${path}" text)
  string(APPEND entries "    {${names}, R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"compiler/frontend/language/library.h\"

std::span<const fabc::LibraryFile> fabc::libraryFiles() {
  static constexpr LibraryFile kFiles[] = {\n${entries}  };
  return kFiles;
}
")
