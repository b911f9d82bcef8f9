#pragma once

namespace lcdqc {

/// Has the heap use huge pages and keep what is freed, for a command that goes through a few large frames and exits.
/// Faulting those frames in 4 kB at a time would take as long as judging them. Call it before any thread starts.
void use_huge_pages();

}  // namespace lcdqc
