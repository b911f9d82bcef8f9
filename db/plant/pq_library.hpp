#pragma once

#include <libpq-fe.h>

namespace lcdqc::db::plant {

/// Throws std::runtime_error if libpq is not installed.
void* pq_symbol(const char* name);

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member.
#define LOADED(name) decltype(&::PQ##name) name = reinterpret_cast<decltype(&::PQ##name)>(pq_symbol("PQ" #name))

/// libpq brings some twenty shared libraries, so it is loaded only by a command that talks to the plant.
struct PqLibrary {
    LOADED(clear);
    LOADED(connectPoll);
    LOADED(connectStartParams);
    LOADED(conninfo);
    LOADED(conninfoFree);
    LOADED(conninfoParse);
    LOADED(consumeInput);
    LOADED(encryptPasswordConn);
    LOADED(errorMessage);
    LOADED(finish);
    LOADED(flush);
    LOADED(freemem);
    LOADED(getResult);
    LOADED(getlength);
    LOADED(getvalue);
    LOADED(isBusy);
    LOADED(nfields);
    LOADED(ntuples);
    LOADED(putCopyData);
    LOADED(putCopyEnd);
    LOADED(resultErrorField);
    LOADED(resultStatus);
    LOADED(sendQuery);
    LOADED(sendQueryParams);
    LOADED(setNoticeProcessor);
    LOADED(setnonblocking);
    LOADED(socket);
    LOADED(status);
};

#undef LOADED

const PqLibrary& pq();

}  // namespace lcdqc::db::plant
