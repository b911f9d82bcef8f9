#include "tests/support/kept_data.hpp"

namespace lcdqc::testing {

namespace fs = std::filesystem;

fs::path kept(const std::string& name) {
    return fs::path(LCDQC_KEPT_DATA) / name;
}

void copy_kept_store(int format, const fs::path& to) {
    fs::copy(kept("store-" + std::to_string(format)) / "qc.db", to);
    fs::copy(kept("evidence"), to.string() + ".evidence", fs::copy_options::recursive);
}

}  // namespace lcdqc::testing
