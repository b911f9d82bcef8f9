#include "station/files/picture_file.hpp"

#include "fixtures/cameras/image_file.hpp"
#include "station/catalog/names.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {

void check_picture_name(const std::filesystem::path& path) {
    const auto extension = path.extension().string();
    if (!same_name(extension, ".png") && !same_name(extension, ".jpg") && !same_name(extension, ".jpeg")) {
        throw std::invalid_argument("the picture " + path.string() + " must end in .png or .jpg");
    }
}

void write_picture(const std::filesystem::path& path, const cv::Mat& picture) {
    constexpr int quality = 92;
    write_file(path,
               same_name(path.extension().string(), ".png") ? encode_png(picture) : encode_jpeg(picture, quality));
}

}  // namespace lcdqc
