#include "db/plant/pq_library.hpp"

#include <dlfcn.h>

#include <stdexcept>

namespace lcdqc::db::plant {

void* pq_symbol(const char* name) {
    static void* const library = dlopen("libpq.so.5", RTLD_LAZY | RTLD_NODELETE);
    void* symbol = library != nullptr ? dlsym(library, name) : nullptr;
    if (symbol == nullptr) {
        throw std::runtime_error("cannot talk to the plant's server without libpq; install libpq5");
    }
    return symbol;
}

const PqLibrary& pq() {
    static const PqLibrary library;
    return library;
}

}  // namespace lcdqc::db::plant
