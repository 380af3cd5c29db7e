/*
 * What a plan lets through. Quality is a fraction: defective units, by the binomial distribution,
 * or for an AQL above 10 defects per unit, by Poisson's. A lot is accepted on any count below Re.
 */
#pragma once

#include "limits/sampling/sampling.h"

/* One point of the OC curve. Outgoing quality and total inspection take rejected lots as sorted. */
struct oc_point {
    double quality;
    double acceptance;
    double outgoing_quality;
    double total_inspection;
};

struct oc_point sampling_oc(const struct sampling *sampling, const struct plan *plan,
                            double quality);

/* The quality at which lots are accepted with this probability; NaN if none is that bad. */
double sampling_quality_at(const struct sampling *sampling, const struct plan *plan,
                           double probability);

#define CONSUMER_RISK 0.10

struct plan_risks {
    double producer_risk;    /* that a lot at the AQL is rejected */
    double limiting_quality; /* accepted with the probability CONSUMER_RISK */
    double aoql;             /* the worst average outgoing quality */
    double aoql_at;          /* the incoming quality that gives it */
};

struct plan_risks sampling_risks(const struct sampling *sampling, const struct plan *plan);
