#include "station/cli/command_line.hpp"
#include "station/cli/verbs.hpp"

int main(int argc, char** argv) {
    using namespace lcdqc;
    Commands commands;
    for (const auto& group : {
             catalog_commands(),
             aim_command(),
             judge_commands(),
         }) {
        commands.insert(commands.end(), group.begin(), group.end());
    }
    return static_cast<int>(run_command_line(commands, argc, argv));
}
