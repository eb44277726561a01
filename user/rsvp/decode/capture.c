// SPDX-License-Identifier: GPL-2.0
#include <dlfcn.h>
#include <errno.h>
#include <pcap.h>

#include "rsvp/decode/decoder.h"
#include "rsvp/decode.h"

/*
 * libpcap brings D-Bus and more with it, which would slow down the start of
 * every other command, so it is loaded only here.
 */
struct libpcap {
	typeof(pcap_fopen_offline) *fopen_offline;
	typeof(pcap_datalink) *datalink;
	typeof(pcap_next_ex) *next_ex;
	typeof(pcap_geterr) *geterr;
	typeof(pcap_close) *close;
};

static int load_libpcap(struct libpcap *lib, struct fault *fault)
{
	/* Debian has its own name for the same library. */
	void *handle = dlopen("libpcap.so.0.8", RTLD_LAZY) ?:
		       dlopen("libpcap.so.1", RTLD_LAZY);

	if (!handle)
		return fault_set(fault, ENOENT, "decode needs libpcap: %s", dlerror());
	lib->fopen_offline = dlsym(handle, "pcap_fopen_offline");
	lib->datalink = dlsym(handle, "pcap_datalink");
	lib->next_ex = dlsym(handle, "pcap_next_ex");
	lib->geterr = dlsym(handle, "pcap_geterr");
	lib->close = dlsym(handle, "pcap_close");
	if (!lib->fopen_offline || !lib->datalink || !lib->next_ex || !lib->geterr ||
	    !lib->close)
		return fault_set(fault, ENOENT, "decode needs a newer libpcap");
	return 0;
}

static int decode_frames(const struct libpcap *lib, pcap_t *capture,
			 struct decoder *dec, struct fault *fault)
{
	struct pcap_pkthdr *info;
	const u_char *data;
	u64 frame = 0;
	int status;

	while ((status = lib->next_ex(capture, &info, &data)) == 1) {
		struct envelope envelope = { .frame = ++frame, .time = info->ts };

		if (decode_frame(dec, &envelope, lib->datalink(capture),
				 (struct bytes){ data, info->caplen }))
			return fault_no_memory(fault);
	}
	if (status != PCAP_ERROR_BREAK)
		return fault_set(fault, EIO, "frame %llu: %s", frame + 1,
				 lib->geterr(capture));
	return 0;
}

static int decode_file(const struct libpcap *lib, FILE *file,
		       struct decoder *dec, struct fault *fault)
{
	char problem[PCAP_ERRBUF_SIZE];
	pcap_t *capture = lib->fopen_offline(file, problem);
	int err;

	if (!capture) {
		fclose(file);
		return fault_set(fault, EINVAL, "%s", problem);
	}
	if (decode_knows_link(lib->datalink(capture))) {
		out_list(dec->out, NULL, OUT_BLOCK);
		err = decode_frames(lib, capture, dec, fault);
		decode_finish(dec);
		out_end(dec->out);
	} else {
		err = fault_set(fault, EINVAL, "link type %d is not supported",
				lib->datalink(capture));
	}
	lib->close(capture);
	return err;
}

int decode_capture(const char *path, bool details, struct out *out,
		   struct fault *fault)
{
	struct decoder dec = { .out = out, .details = details };
	struct libpcap lib = {};
	FILE *file;
	int err;

	err = load_libpcap(&lib, fault);
	if (err)
		return err;
	file = strcmp(path, "-") ? fopen(path, "rbe") : stdin;
	if (file)
		err = decode_file(&lib, file, &dec, fault);
	else
		err = fault_set(fault, errno, "%s", strerror(errno));
	return err ? fault_prefix(fault, -err, "%s: ", path) : 0;
}
