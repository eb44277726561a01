# SPDX-License-Identifier: GPL-2.0
predict_test-sources := user/rsvpd/forecast/predict.c
predict_test-libs := -lm
