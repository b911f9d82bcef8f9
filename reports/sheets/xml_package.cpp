#include "reports/sheets/xml_package.hpp"

#include <expat.h>
#include <malloc.h>
#include <unzip.h>

#include <cstdio>
#include <exception>
#include <stdexcept>

#include "reports/sheets/grid.hpp"

namespace lcdqc::reports {
namespace {

constexpr std::size_t max_unpacked_megabytes = 200;
constexpr std::size_t max_parts = 10'000;
constexpr std::size_t max_parser_bytes = 4'000'000;
constexpr int max_depth = 64;
constexpr unsigned block_bytes = 65'536;
constexpr int any_case = 2;

[[noreturn]] void refuse_damaged() {
    throw std::invalid_argument("the workbook is damaged or cut short");
}

// Expat holds a whole tag, and every name that it has met. This bounds both.
thread_local std::size_t parser_bytes = 0;

void* resize_for_parser(void* block, std::size_t size) {
    const auto others = parser_bytes - malloc_usable_size(block);
    void* const resized = others + size > max_parser_bytes ? nullptr : std::realloc(block, size + 1);
    parser_bytes = resized == nullptr ? parser_bytes : others + malloc_usable_size(resized);
    return resized;
}

const XML_Memory_Handling_Suite bounded_memory{[](std::size_t size) { return resize_for_parser(nullptr, size); },
                                               resize_for_parser,
                                               [](void* block) {
                                                   parser_bytes -= malloc_usable_size(block);
                                                   std::free(block);
                                               }};

std::string_view without_prefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

struct Parse {
    const XmlReader& reader;
    std::string text;
    int depth = 0;
    bool stopped = false;
    std::exception_ptr failure;  ///< Kept until Expat, which is C, has returned.

    template <typename Step>
    static void run(void* state, Step step) {
        auto& parse = *static_cast<Parse*>(state);
        try {
            parse.stopped = parse.stopped || !step(parse);
        } catch (...) {
            parse.failure = std::current_exception();
            parse.stopped = true;
        }
    }
};

void on_start(void* state, const char* name, const char** attributes) {
    Parse::run(state, [&](Parse& parse) {
        if (++parse.depth > max_depth) {
            refuse_damaged();
        }
        parse.text.clear();
        parse.reader.start(without_prefix(name), Attributes(attributes));
        return true;
    });
}

void on_end(void* state, const char* name) {
    Parse::run(state, [&](Parse& parse) {
        --parse.depth;
        return !parse.reader.end || parse.reader.end(without_prefix(name), parse.text);
    });
}

/// No workbook has one, and its entities could swell without end.
void on_document_type(void* state, const char* /*name*/, const char* /*system*/, const char* /*id*/, int /*inner*/) {
    Parse::run(state, [](Parse& /*parse*/) -> bool { refuse_damaged(); });
}

void on_text(void* state, const char* text, int length) {
    if (auto& kept = static_cast<Parse*>(state)->text; kept.size() < max_cell_bytes) {
        kept.append(text, length);
    }
}

}  // namespace

std::string_view Attributes::operator[](std::string_view name) const {
    for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
        if (without_prefix(pair[0]) == name) {
            return pair[1];
        }
    }
    return {};
}

XmlPackage::XmlPackage(std::string_view bytes) : bytes_(bytes), zip_(nullptr, unzClose) {
    zlib_filefunc64_def files{};
    fill_fopen64_filefunc(&files);
    files.zopen64_file = [](void* /*opaque*/, const void* view, int /*mode*/) -> void* {
        const auto& memory = *static_cast<const std::string_view*>(view);
        return fmemopen(const_cast<char*>(memory.data()), memory.size(), "rb");
    };
    zip_.reset(unzOpen2_64(&bytes_, &files));
    unz_global_info64 contents{};
    if (!zip_ || unzGetGlobalInfo64(zip_.get(), &contents) != UNZ_OK || contents.number_entry > max_parts) {
        refuse_damaged();
    }
}

bool XmlPackage::read(const std::string& part, const XmlReader& reader) {
    if (unzLocateFile(zip_.get(), part.c_str(), any_case) != UNZ_OK) {
        return false;
    }
    // Minizip gives no more bytes than a part claims to have.
    unz_file_info64 entry{};
    unzGetCurrentFileInfo64(zip_.get(), &entry, nullptr, 0, nullptr, 0, nullptr, 0);
    if (entry.uncompressed_size > max_unpacked_megabytes * 1'000'000 - unpacked_bytes_) {
        throw std::invalid_argument("it unpacks to over " + std::to_string(max_unpacked_megabytes) + " MB");
    }
    unpacked_bytes_ += entry.uncompressed_size;
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(
        XML_ParserCreate_MM(nullptr, &bounded_memory, nullptr), XML_ParserFree);
    Parse parse{reader};
    XML_SetUserData(parser.get(), &parse);
    XML_SetElementHandler(parser.get(), on_start, on_end);
    XML_SetCharacterDataHandler(parser.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser.get(), on_document_type);
    bool whole = unzOpenCurrentFile(zip_.get()) == UNZ_OK;
    std::string block(block_bytes, '\0');
    for (int count = 1; whole && count > 0 && !parse.stopped;) {
        count = unzReadCurrentFile(zip_.get(), block.data(), block_bytes);
        whole = count >= 0 && XML_Parse(parser.get(), block.data(), count, count == 0 ? 1 : 0) == XML_STATUS_OK;
    }
    if (parse.failure) {
        std::rethrow_exception(parse.failure);
    }
    if (unzCloseCurrentFile(zip_.get()) != UNZ_OK || !whole) {
        refuse_damaged();
    }
    return true;
}

}  // namespace lcdqc::reports
