# SPDX-License-Identifier: MIT
# Writes a hash of the C++ sources under ROOT to OUTPUT, as a string literal. Run with cmake -P.
file(GLOB_RECURSE sources RELATIVE ${ROOT} ${ROOT}/core/*.[ch]pp ${ROOT}/plugin/*.[ch]pp)
list(SORT sources)
set(hashes "")
foreach(source IN LISTS sources)
  file(SHA256 ${ROOT}/${source} hash)
  string(APPEND hashes ${hash})
endforeach()
string(SHA256 hash "${hashes}")
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT "\"${hash}\"\n")  # It is left alone if it is the same.
