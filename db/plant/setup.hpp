#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "db/plant/address.hpp"
#include "db/store.hpp"

namespace lcdqc::db::plant {

struct AddedStation {
    std::string name;
    std::string role;
    std::filesystem::path service_file;  ///< With the role's password. Empty if the role was there already.
};

/// Makes the schemas unless they are there, and a role for each station, all or nothing. `admin` must be allowed to
/// create both. Each new role's random password goes into a libpq service file in `folder`, and nowhere else.
std::vector<AddedStation> set_up(const Address& admin, const std::vector<std::string>& stations, Reality reality,
                                 const std::filesystem::path& folder);

}  // namespace lcdqc::db::plant
