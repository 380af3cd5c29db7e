/* A database's figures in Prometheus's text format. docs/integrations.md lists them. */
#pragma once

#include "base/bytes.h"
#include "db/db.h"

#define METRICS_TYPE "text/plain; version=0.0.4; charset=utf-8"

MUST_CHECK bool metrics_write(struct db *db, struct bytes *text, struct error *err);
