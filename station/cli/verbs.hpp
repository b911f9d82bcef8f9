#pragma once

#include "station/cli/command.hpp"

namespace lcdqc {

// Each is defined in the file of its name.
Commands account_commands();
Commands aim_command();
Commands bench_commands();
Commands by_eye_commands();
Commands catalog_commands();
Commands check_commands();
Commands demo_command();
Commands fixture_commands();
Commands inspect_commands();
Commands judge_commands();
Commands lot_commands();
Commands plan_commands();
Commands plant_commands();
Commands qualify_commands();
Commands reliability_commands();
Commands report_commands();
Commands serve_command();
Commands shipping_commands();
Commands store_commands();
Commands supervisor_commands();

}  // namespace lcdqc
