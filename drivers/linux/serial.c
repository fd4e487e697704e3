#include "drivers/linux/serial.h"

#include <errno.h>
#include <libserialport.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The library's own object serves as it is. */
static struct sp_port *port_of(const struct serial *serial)
{
	return (struct sp_port *)serial;
}

static bool complain(const char *path, const char *action, int result, struct trouble *trouble)
{
	return trouble_set(trouble, "port %s cannot be %s: %s", path, action,
			   result == SP_ERR_FAIL ? strerror(sp_last_error_code())
						 : "it is not a serial port that can do this");
}

static int configure(struct sp_port *port, int32_t baud)
{
	int result = sp_set_baudrate(port, baud);

	result = result != SP_OK ? result : sp_set_bits(port, 8);
	result = result != SP_OK ? result : sp_set_parity(port, SP_PARITY_NONE);
	result = result != SP_OK ? result : sp_set_stopbits(port, 1);
	return result != SP_OK ? result : sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE);
}

struct serial *serial_open(const char *path, int32_t baud, struct trouble *trouble)
{
	char device[PATH_MAX];
	struct sp_port *port = NULL;

	if (realpath(path, device) == NULL || access(device, R_OK | W_OK) != 0) {
		trouble_set(trouble, "port %s cannot be opened: %s; %s", path, strerror(errno),
			    errno == EACCES
				    ? "run \"sudo usermod -aG dialout $USER\" and log in again"
				    : "plug the board in, and see /dev/serial/by-id for its name");
		return NULL;
	}
	if (sp_get_port_by_name(device, &port) != SP_OK) {
		trouble_set(trouble, "port %s is not a UART or a USB serial port", path);
		return NULL;
	}

	int result = sp_open(port, SP_MODE_READ_WRITE);

	if (result == SP_OK && (result = configure(port, baud)) == SP_OK)
		return (struct serial *)port;
	complain(path, "opened", result, trouble);
	serial_close((struct serial *)port);
	return NULL;
}

void serial_close(struct serial *serial)
{
	if (serial == NULL)
		return;
	/* Or closing would wait up to 30 s for bytes that nobody takes. */
	sp_flush(port_of(serial), SP_BUF_OUTPUT);
	sp_close(port_of(serial));
	sp_free_port(port_of(serial));
}

int serial_descriptor(const struct serial *serial)
{
	int descriptor = -1;

	sp_get_port_handle(port_of(serial), &descriptor);
	return descriptor;
}

static int checked(const struct serial *serial, const char *action, int result,
		   struct trouble *trouble)
{
	if (result < 0)
		complain(sp_get_port_name(port_of(serial)), action, result, trouble);
	return result < 0 ? -1 : result;
}

int serial_read(struct serial *serial, uint8_t *bytes, size_t size, struct trouble *trouble)
{
	return checked(serial, "read", sp_nonblocking_read(port_of(serial), bytes, size), trouble);
}

int serial_write(struct serial *serial, const uint8_t *bytes, size_t size, struct trouble *trouble)
{
	errno = 0;

	const int result = sp_nonblocking_write(port_of(serial), bytes, size);

	/* Some versions of the library take a full buffer for a failure. */
	return result == SP_ERR_FAIL && errno == EAGAIN
		       ? 0
		       : checked(serial, "written", result, trouble);
}

void serial_drop_bytes(struct serial *serial)
{
	sp_flush(port_of(serial), SP_BUF_BOTH);
}

bool serial_set_dtr(struct serial *serial, bool on, struct trouble *trouble)
{
	return checked(serial, "reset by DTR",
		       sp_set_dtr(port_of(serial), on ? SP_DTR_ON : SP_DTR_OFF), trouble) >= 0;
}
