/*
 * libpq, loaded when it is first needed. Linked, it would bring Kerberos, LDAP and OpenSSL into the
 * start of every command.
 */
#pragma once

#include <postgresql/libpq-fe.h>

#include "base/error.h"

/* Each without its "PQ". */
// clang-format off
#define LIBPQ_FUNCTIONS(F)                                                                         \
    F(clear) F(connectdbParams) F(conninfoFree) F(conninfoParse) F(consumeInput) F(errorMessage)   \
    F(finish) F(flush) F(fname) F(ftype) F(getResult) F(getisnull) F(getvalue) F(isBusy)           \
    F(nfields) F(ntuples) F(parameterStatus) F(putCopyData) F(putCopyEnd) F(resultErrorField)      \
    F(resultStatus) F(sendQuery) F(sendQueryParams) F(setNoticeProcessor) F(setnonblocking)        \
    F(socket) F(status) F(transactionStatus)
// clang-format on

struct libpq {
#define MEMBER(name) __typeof__(PQ##name) *name; /* NOLINT(bugprone-macro-parentheses) */
    LIBPQ_FUNCTIONS(MEMBER)
#undef MEMBER
};

/* Usable once libpq_load has succeeded. */
extern struct libpq pq;

MUST_CHECK bool libpq_load(struct error *err);
