#include "base/messages.h"

#define MESSAGE_INFO(name, number, severity, code, meaning) {number, EVC_##severity, code, meaning},
const evc_message_info evc_messages[EVC_MESSAGE_COUNT] = {EVC_MESSAGES(MESSAGE_INFO)};

const char *const evc_severity_names[] = {"Info", "Warning", "Error"};
