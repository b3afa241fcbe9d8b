// The folders and small files in which a sweep keeps its state.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fabc::sweep {

/// Sorted; none if there is no such folder.
std::vector<std::string> pathsIn(const std::string& folder);
/// Makes a folder whose name no other run has used, or will.
std::string makeUniqueFolder(const std::string& parent, std::string_view prefix);
/// As far as it can be.
void removeFolder(const std::string& folder);
/// Empty if there is no such file.
std::string contentOf(const std::string& path);
/// The texts that each end in a zero byte.
std::vector<std::string> zeroEndedTexts(std::string_view bytes);

}  // namespace fabc::sweep
