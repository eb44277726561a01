// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <string.h>

#include "rsvpd/forecast/predict.h"

/* A busier week counts at once, and a quieter one by half. */
static void close_slot(struct predictor *predictor)
{
	unsigned int slot = predictor->slot % PREDICT_SLOTS;
	double mean = (predictor->week[slot] + predictor->peak) / 2;

	predictor->week[slot] = fmax(predictor->peak, mean);
	predictor->known[slot] = true;
	predictor->peak = 0;
}

void predictor_sample(struct predictor *predictor, uint64_t time, uint64_t used)
{
	if (predictor->n_recent && time / PREDICT_SLOT_SECONDS != predictor->slot)
		close_slot(predictor);
	predictor->slot = time / PREDICT_SLOT_SECONDS;
	predictor->peak = fmax(predictor->peak, used);

	if (predictor->n_recent == PREDICT_SAMPLES)
		memmove(predictor->recent, predictor->recent + 1,
			--predictor->n_recent * sizeof(*predictor->recent));
	predictor->recent[predictor->n_recent++] = used;
}

/* The upper end of the prediction interval of a least-squares line. */
uint64_t predict_by_trend(const struct predictor *predictor)
{
	/* Student's t, one-sided at 99 per cent, for PREDICT_SAMPLES - 2 degrees of freedom. */
	static const double t = 3.143;
	const double n = PREDICT_SAMPLES, middle = (n - 1) / 2, spread = n * (n * n - 1) / 12;
	const double *y = predictor->recent;
	double mean = 0, slope = 0, squares = 0, ahead = n - middle;

	if (predictor->n_recent < PREDICT_SAMPLES)
		return 0;
	for (int i = 0; i < PREDICT_SAMPLES; i++) {
		mean += y[i] / n;
		slope += (i - middle) * y[i] / spread;
	}
	for (int i = 0; i < PREDICT_SAMPLES; i++)
		squares += pow(y[i] - mean - slope * (i - middle), 2);
	return fmax(0, round(mean + slope * ahead +
			     t * sqrt(squares / (n - 2) * (1 + 1 / n + ahead * ahead / spread))));
}

/* Until it has seen this day of the week, the last day that it has seen stands in. */
static float peak_of(const struct predictor *predictor, uint64_t slot)
{
	for (unsigned int back = 0; back < PREDICT_SLOTS; back += PREDICT_DAY_SLOTS) {
		unsigned int i = (slot + PREDICT_SLOTS - back) % PREDICT_SLOTS;

		if (predictor->known[i])
			return predictor->week[i];
	}
	return 0;
}

uint64_t predict_by_history(const struct predictor *predictor, uint64_t time, uint64_t ahead)
{
	uint64_t last = (time + ahead) / PREDICT_SLOT_SECONDS;
	float most = 0;

	for (uint64_t slot = time / PREDICT_SLOT_SECONDS; slot <= last; slot++)
		most = fmaxf(most, peak_of(predictor, slot));
	return most;
}
