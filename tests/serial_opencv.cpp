#include <opencv2/core/utility.hpp>

namespace {

/// For ThreadSanitizer's build alone, which cannot see the locks of OpenCV's thread pool. Our own threads all run.
[[maybe_unused]] const bool pool_is_off = (cv::setNumThreads(0), true);

}  // namespace
