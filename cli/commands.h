/* Each command returns the exit code; from STATUS_BAD_INPUT up, the cause is in `error`. */
#ifndef MAGREF_CLI_COMMANDS_H
#define MAGREF_CLI_COMMANDS_H

#include "cli/options.h"

Status command_solve(const Options *options, Error *error);
Status command_check(const Options *options, Error *error);

#endif
