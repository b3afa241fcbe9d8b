// The files of the folder `page`, which the build embeds.
#pragma once

#include <string_view>

namespace fabc {

std::string_view pageStyle();
std::string_view sweepStyle();
/// All the JavaScript modules, joined into one script.
std::string_view pageScript();

}  // namespace fabc
