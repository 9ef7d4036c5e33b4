# The notices of the libraries that a binary of ours contains, or that a wheel brings along. They are taken from the
# packages that it was built with, so that they are those of the very versions.

# Further arguments are further Debian packages.
function(cbsearch_install_notices destination)
  set(packages libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev libcli11-dev libfftw3-dev libfmt-dev libhwy-dev
               libtomlplusplus-dev nlohmann-json3-dev zlib1g-dev ${ARGN})
  set(lacking "")
  foreach(package IN LISTS packages)
    set(notice /usr/share/doc/${package}/copyright)
    if(NOT EXISTS ${notice})
      list(APPEND lacking ${package})
      continue()
    endif()
    get_filename_component(notice ${notice} REALPATH)
    string(REGEX REPLACE "-dev$" ".txt" name ${package})
    install(FILES ${notice} RENAME ${name} DESTINATION ${destination})
    # Debian's notices only point to the full texts of the common licences.
    file(READ ${notice} text)
    string(REGEX MATCHALL "/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]" licences "${text}")
    list(REMOVE_DUPLICATES licences)
    foreach(licence IN LISTS licences)
      get_filename_component(name ${licence} NAME)
      get_filename_component(licence ${licence} REALPATH)
      if(EXISTS ${licence})
        install(FILES ${licence} RENAME ${name} DESTINATION ${destination}/common-licenses)
      endif()
    endforeach()
  endforeach()
  if(lacking)
    list(JOIN lacking ", " lacking)
    install(CODE "message(WARNING \"No notices were found for ${lacking}; add them before you distribute this build.\")")
  endif()
endfunction()
