#include "reports/pdf/graphics_library.hpp"

#include <dlfcn.h>

#include <stdexcept>
#include <string>

namespace lcdqc::reports {

void* graphics_symbol(const char* name) {
    static void* const library = dlopen("libpangocairo-1.0.so.0", RTLD_LAZY | RTLD_NODELETE);
    void* symbol = library != nullptr ? dlsym(library, name) : nullptr;
    if (symbol == nullptr) {
        throw std::runtime_error(std::string("cannot draw a PDF without ") + name + "; install libpangocairo-1.0-0");
    }
    return symbol;
}

const GraphicsLibrary& graphics() {
    static const GraphicsLibrary library;
    return library;
}

}  // namespace lcdqc::reports
