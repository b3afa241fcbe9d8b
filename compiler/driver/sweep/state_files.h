// The folders and small files in which a sweep keeps its state.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fabc::sweep {

/// The paths are sorted. There are none if there is no such folder.
std::vector<std::string> pathsIn(const std::string& folder);
/// Makes a folder whose name no other run has used, or will.
std::string makeUniqueFolder(const std::string& parent, std::string_view prefix);
/// Removes as much of the folder as it can, and ignores errors.
void removeFolder(const std::string& folder);
/// The text is empty if there is no such file.
std::string contentOf(const std::string& path);
/// Splits `bytes` into texts that each end in a zero byte.
std::vector<std::string> zeroEndedTexts(std::string_view bytes);

}  // namespace fabc::sweep
