#include "station/cli/command_line.hpp"
#include "station/cli/verbs.hpp"

int main(int argc, char** argv) {
    using namespace lcdqc;
    Commands commands;
    for (const auto& group : {
             catalog_commands(), aim_command(),         judge_commands(),   demo_command(),      serve_command(),
             plan_commands(),    lot_commands(),        inspect_commands(), check_commands(),    qualify_commands(),
             by_eye_commands(),  supervisor_commands(), report_commands(),  shipping_commands(), reliability_commands(),
             account_commands(), store_commands(),      plant_commands(),   bench_commands(),    fixture_commands(),
         }) {
        commands.insert(commands.end(), group.begin(), group.end());
    }
    return static_cast<int>(run_command_line(commands, argc, argv));
}
