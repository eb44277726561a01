// SPDX-License-Identifier: GPL-2.0
/* The agent's prediction of an aggregate's needs (RFC 3175 4). */
#include "rsvpd/forecast/predict.h"
#include "test.h"

#define HOUR	3600
#define DAY	(24 * HOUR)

TEST(a_trend_is_carried_on)
{
	struct predictor rising = {}, falling = {};

	for (int i = 0; i < 20; i++) {
		EXPECT_EQ(predict_by_trend(&rising), i < PREDICT_SAMPLES ? 0 : 1000 * i);
		predictor_sample(&rising, 60 * i, 1000 * i);
		predictor_sample(&falling, 60 * i, 19000 - 1000 * i);
	}
	EXPECT_EQ(predict_by_trend(&falling), 0);
}

/* Worked out apart: the line gives 1042.9 there, and the interval 449.0 more. */
TEST(noise_widens_the_margin)
{
	struct predictor predictor = {};

	for (int i = 0; i < PREDICT_SAMPLES; i++)
		predictor_sample(&predictor, 60 * i, i % 2 ? 1100 : 900);
	EXPECT_EQ(predict_by_trend(&predictor), 1492);
}

static void live_day(struct predictor *predictor, int day, uint64_t busy)
{
	for (int time = 0; time < DAY; time += 300)
		predictor_sample(predictor, day * DAY + time, time / HOUR == 8 ? busy : 0);
}

TEST(the_busy_hour_is_foreseen)
{
	struct predictor predictor = {};

	live_day(&predictor, 0, 8000);
	EXPECT_EQ(predict_by_history(&predictor, DAY + 7 * HOUR, 300), 0);
	EXPECT_EQ(predict_by_history(&predictor, DAY + 8 * HOUR - 200, 300), 8000);
	EXPECT_EQ(predict_by_history(&predictor, DAY + 9 * HOUR, 300), 0);
}

TEST(each_day_of_the_week_has_its_own_history)
{
	struct predictor predictor = {};

	for (int day = 0; day < 7; day++)
		live_day(&predictor, day, day < 5 ? 8000 : 100);
	EXPECT_EQ(predict_by_history(&predictor, 7 * DAY + 8 * HOUR, 0), 8000);
	EXPECT_EQ(predict_by_history(&predictor, 12 * DAY + 8 * HOUR, 0), 100);
	live_day(&predictor, 7, 2000);
	EXPECT_EQ(predict_by_history(&predictor, 14 * DAY + 8 * HOUR, 0), 5000);
}
