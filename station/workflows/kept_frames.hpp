#pragma once

#include <filesystem>
#include <map>

#include "db/evidence_folder.hpp"
#include "fixtures/cameras/image_file.hpp"
#include "station/cycle/unit_result.hpp"

namespace lcdqc::workflows {

/// By step.
using FrameFiles = std::map<std::string, ImageFile>;

/// A capture folder's own files, byte for byte.
FrameFiles frame_files(const std::filesystem::path& capture, const Sequence& sequence);

/// A bench's frames with all that is judged of them: every pixel's luma, and colour where and as finely as it is used.
FrameFiles frame_files(const std::vector<Frame>& frames, const Sequence& sequence);

/// Ready to judge again. Nothing unless the folder still has every step's file, unchanged.
std::optional<std::vector<Frame>> kept_frames(const db::EvidenceFolder& evidence,
                                              const std::map<std::string, std::string>& names, const Recipe& recipe);

}  // namespace lcdqc::workflows
