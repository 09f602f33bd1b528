# What each output column is, said once. `label` heads it in the report, where its name will not do.
absurd_h: {type: double, unit: h, means: Hours with a reading beyond the sensor's range}
accounted_h: {type: double, unit: h, means: Turbine-hours whose energy was read or whose loss is known}
action: {type: varchar, means: inspect or repair}
active_repair_h: {type: double, unit: h, means: The sum of the visits of known length}
age_years: {type: double, unit: years, means: The part's age}
agent: {type: varchar, means: 'The diagnostic agent: temperature, oil_particles or vibration'}
aic: {type: double, label: AIC (lower is better), means: Akaike's information criterion; lower is better}
alone: {type: bigint, label: Alone, means: 'Interventions with no other procedure or, for an assembly, no other assembly'}
ambient_temp_c: {type: double, unit: °C, means: Mean outside temperature}
applies_to: {type: timestamp, means: The time up to which it answers the evidence}
as_of: {type: timestamp, label: Data to, means: 'The latest time in the farm''s data, which stands for the present'}
assembly: {type: varchar, means: 'The part, in the taxonomy'}
assembly_from: {type: varchar, means: Which text gave the assembly}
assembly_rule: {type: varchar, means: The rule that gave the assembly}
assembly_text: {type: varchar, means: The assembly as the site wrote it}
author: {type: varchar, means: Who decided it}
availability: {type: double, unit: share, means: The farm's availability if only these failures' downtime counted}
availability_by_day: {type: double, unit: share, means: Technical availability with day shifts alone}
availability_energy_operational: {type: double, unit: share, means: Production as a share of production and all lost energy}
availability_energy_technical: {type: double, unit: share, means: The same by the technical view of each category}
availability_gain_pp: {type: double, unit: percentage points, label: 'Availability, points', means: The gain in technical availability from night shifts}
availability_time_operational: {type: double, unit: share, label: Operational availability, means: The share of observed time with no stop}
availability_time_technical: {type: double, unit: share, label: Technical availability, means: 'The share of time available, excusing outside causes and leaving out scheduled work'}
available_h: {type: double, unit: h, label: Hours available, means: Hours that the contract counts as available}
baseline: {type: varchar, label: Plain rule, means: The plain rule that it is compared with}
baseline_score: {type: double, label: Its score, means: The plain rule's score on the same cases}
basis: {type: varchar, means: Whether the contract measures time or energy}
budget_availability: {type: double, unit: share, means: The availability that the budget assumes}
budget_mwh: {type: double, unit: MWh, label: Budget MWh, means: The whole month's budget}
budget_potential_mwh: {type: double, unit: MWh, means: That budget with the downtime that it assumes added back}
budget_revenue: {type: double, unit: currency, means: That budget at the mean price of the month's production}
by_downtime_mwh: {type: double, unit: MWh, label: Downtime, means: 'The part of the gap from downtime, beyond what the budget assumes'}
by_residual_mwh: {type: double, unit: MWh, label: Residual, means: The part of the gap that nothing explains}
by_wind_mwh: {type: double, unit: MWh, label: Wind and budget, means: "What is left of the gap: more or less wind than the budget assumes, and any error in the budget"}
campaign: {type: bigint, means: 'The number of the crane''s call, in order of time'}
cap_kw: {type: double, unit: kW, label: Cap kW, means: The median level at which it was held; empty where none is known}
capacity_factor: {type: double, unit: share, means: Mean power as a share of rated}
case: {type: varchar, means: The assumption that is changed}
cases: {type: bigint, means: The number of independent cases}
caught: {type: bigint, means: Failures before which an alarm stood}
cause: {type: varchar, means: 'What began the stops: grid, weather, operator_stop or routine_test'}
caution: {type: varchar, means: What to know before trusting the farm's figures}
cells_emptied: {type: bigint, means: Cells that were unreadable or implausible}
change: {type: varchar, means: The change's name}
change_from: {type: varchar, means: 'Where it comes from: listed (in `changes`), retrofit (work orders) or replacement'}
charged_mwh: {type: double, unit: MWh, means: Lost energy that counts against the contractor}
closed_at: {type: timestamp, means: When the work ended}
code: {type: varchar, means: 'The code of the fault that began it, else of the log row with most of its time'}
cold_h: {type: double, unit: h, means: The hours with a power reading at 1 °C or less}
column_map: {type: varchar, means: 'Which of the file''s columns served for each of ours, as JSON'}
commissioned_at: {type: timestamp, means: The start of the first day of commercial operation}
commissioned_on: {type: date, means: The first day of commercial operation}
compared_days: {type: bigint, means: Days with enough wind on which it could be compared with its curve and with another turbine}
compared_h: {type: double, unit: h, means: The hours that are compared}
compared_with: {type: varchar, means: The unchanged turbines that it was compared with}
compensation: {type: double, unit: currency, means: 'What the contractor owes for the year so far, within the cap; empty for a month'}
component: {type: varchar, means: 'The component, as `components` names it'}
confidence: {type: double, unit: share, means: The weight given to the agent}
conflicts: {type: boolean, means: Whether the data lies further from the prior than their spreads allow}
contract: {type: varchar, means: 'The contract, as `contracts` names it'}
cost_of_waiting: {type: double, unit: currency, means: The expected cost of waiting 30 days}
cost_per_service: {type: double, unit: currency, means: 'The lost revenue, the weather''s cost and the hazard''s together'}
cost_unit: {type: varchar, means: 'What the cost is counted in: currency, or repairs'}
counted_by: {type: varchar, label: Counts by, means: 'Why it counts: its category, its code, or a spent allowance'}
counted_from: {type: timestamp, means: The start of the time over which its failures are counted}
counted_to: {type: timestamp, means: The end of that time}
counts: {type: varchar, means: 'What counts as a failure: corrective_work, material_used or forced_outage'}
coverage: {type: double, unit: share, label: Data covers, means: The share of the turbines' time in it that the data covers}
crack_mm: {type: double, unit: mm, means: The measured crack size}
crane: {type: varchar, means: 'The crane or the jack-up, as `cranes` names it'}
crane_days: {type: double, unit: days, means: 'The days of the crane that it is expected to take, with the wait for weather'}
crosses_one_on_day: {type: double, unit: days, means: The day on which the hazard ratio crosses 1 into an opposite spell}
cure: {type: varchar, label: What would cure it, means: The setting or file that would remove it}
currency: {type: varchar, means: 'The farms'' currency, for a measure in money'}
damage: {type: double, means: 'The median damage: degradation from 0 to 1, or a crack''s size in mm'}
data_from: {type: timestamp, means: The earliest time in the farm's data}
day: {type: date, means: The local day}
days: {type: bigint, unit: days, means: The number of days}
days_after: {type: bigint, unit: days, means: The time after the work that it rests on; the mean for a pool}
days_before: {type: bigint, unit: days, means: The time before the work that it rests on; the mean for a pool}
days_since: {type: double, unit: days, means: The time since the work}
days_to_alarm: {type: double, unit: d, label: Days to an alarm, means: The median time from that ramp's start to its alarm}
days_to_wait: {type: bigint, unit: days, means: 'If it is too early to say, how much more data is needed'}
decided_at: {type: timestamp, label: Answered, means: When it was answered}
decision: {type: varchar, label: Answer, means: 'nothing_found, confirmed, fixed, accepted or postponed'}
decommissioned_on: {type: date, means: The first day out of operation}
definition: {type: varchar, means: The failure definition}
degradation: {type: double, unit: share, means: Damage from 0 (new) to 1 (failed)}
description: {type: varchar, means: The order's free text}
difference: {type: double, means: The restricted turbines' figure less the others'}
difference_se: {type: double, label: Its SE, means: The standard error of that difference}
direction: {type: varchar, means: Whether the hazard is raised or lowered}
distance_to_port_km: {type: double, unit: km, means: The sailing distance from the base}
doubtful_h: {type: double, unit: h, means: 'Hours that unsettled doubts could move, either way'}
down_h: {type: double, unit: h, means: Hours in stops of any category}
downtime_h: {type: double, unit: h, means: Hours stopped}
downtime_mwh: {type: double, unit: MWh, label: Downtime, means: Energy lost in stops}
downtime_per_job_h: {type: double, unit: h, label: Downtime per job (h), means: 'The mean downtime of a job, over all its stops'}
draw: {type: bigint, means: The number of the draw}
due_by: {type: date, label: Due, means: The day by which to act}
duration_days: {type: double, unit: days, means: Its length}
duration_h: {type: double, unit: h, label: Hours, means: Its length}
early_failure_cost: {type: double, unit: currency, means: 'The expected cost of its failing before its campaign, with its call and its lost output'}
effect: {type: varchar, means: The kind of work whose after-effect this is}
either_transfer: {type: boolean, means: Whether one acknowledged transfer of a visit is enough}
electrical_loss_mwh: {type: double, unit: MWh, label: Electrical loss MWh, means: "The turbines' energy less the meter's, over the time that both cover"}
elpd: {type: double, means: 'The expected log predictive density, by leave-one-out; higher is better'}
elpd_difference: {type: double, label: ELPD against the best, means: That less the best option's}
encoding: {type: varchar, means: The text encoding in which it was read}
ended_at: {type: timestamp, label: Ended, means: When it ended}
energy_mwh: {type: double, unit: MWh, means: Net production in the intervals with a power reading}
episode: {type: bigint, means: Tells a turbine's episodes of one loss apart within this version}
estimate: {type: double, means: The estimate}
estimate_sd: {type: double, means: Its standard deviation}
event_id: {type: bigint, means: 'The downtime event''s number within this version, in time order'}
events: {type: bigint, label: Stops, means: The number of downtime events}
evidence: {type: varchar, means: 'The best evidence of the stop: log, ready_s or inferred'}
excess: {type: double, means: 'How far the signal lay above normal on its worst day, in `unit`'}
excess_now: {type: double, means: 'For a standing alarm, the median excess of its last three days with a reading, in `unit`'}
excused_mwh: {type: double, unit: MWh, means: Lost energy that the contract counts as available}
expected: {type: double, means: What the normal-behaviour model expected}
expected_cost: {type: double, means: 'The expected cost per turbine over its design life, in `cost_unit`'}
expected_high: {type: double, unit: per turbine-year, means: The top of its 90% interval}
expected_low: {type: double, unit: per turbine-year, means: The bottom of its 90% interval}
expected_per_year: {type: double, unit: per turbine-year, label: Expected, means: 'For an offshore farm, the published rate as a prior, updated with its own failures'}
expected_saving: {type: double, unit: currency, means: 'Against running this part to failure, whenever that would come, after its share of the call and the life that is thrown away'}
expected_wait_days: {type: double, unit: days, label: 'Wait, days', means: The mean wait for a weather window}
exported_mwh: {type: double, unit: MWh, means: All that the meter read}
failed_at: {type: timestamp, means: When it failed}
failures: {type: bigint, means: The number of failures}
false_alarms: {type: bigint, means: Alarms that no failure followed}
false_alarms_per_turbine_year: {type: double, unit: per turbine-year, means: Those as a rate}
farm: {type: varchar, means: The farm's name}
farms: {type: bigint, label: Farms in it, means: The number of farms that have that measure}
farms_with_failures: {type: bigint, label: Farms with any, means: The number of farms in which the assembly failed}
fault: {type: varchar, means: 'What is wrong with the sensor: missing, stuck, absurd, or for an anemometer drift'}
fault_confirmed: {type: boolean, means: Whether the inspection found the suspected fault}
field: {type: varchar, label: From, means: Which kind of text it is}
file: {type: varchar, means: The input file that it comes from}
file_from: {type: timestamp, means: The first time in the newest file that has this hour}
finding: {type: varchar, means: What was found}
first_day: {type: date, label: From, means: Its first local day}
fit: {type: varchar, means: 'fits; does_not_fit, if the curve misses the readings; age_only, if only other parts inform it; or prior_only'}
follows: {type: varchar, means: The kind of intervention that opened the gap}
forced_outage_h: {type: double, unit: h, means: Hours in the category forced_outage}
frailty: {type: double, unit: ratio, means: The hazard as a multiple of the farm's usual one}
free_days: {type: bigint, unit: days, means: The days on which it made clearly more than the cap at that hour}
freezes: {type: boolean, means: Whether those are enough to look for ice}
from_day: {type: date, means: The day from which it holds}
from_year: {type: bigint, means: 'The first year, counted from 1'}
gain_high_pp: {type: double, unit: percentage points, means: The upper end of the gain's 90% interval}
gain_high_rate_pp: {type: double, unit: percentage points, means: The gain for the third of turbines that fail most}
gain_low_pp: {type: double, unit: percentage points, means: The lower end of the gain's 90% interval}
gain_low_rate_pp: {type: double, unit: percentage points, means: The gain for the third of turbines that fail least}
gap_mwh: {type: double, unit: MWh, label: Gap MWh, means: 'Production less the budget times `coverage`. The `by_` columns sum to it'}
gap_revenue: {type: double, unit: currency, means: That gap at the month's mean price}
given_by: {type: varchar, means: 'What gave the answer: a decision, an inspection or an order'}
group_same_procedure: {type: boolean, means: Whether only repairs with the same procedure are grouped}
grouped_by: {type: varchar, means: 'What `label` is: a maintenance type, procedure, assembly, severity or class of repair'}
grouping_h: {type: double, unit: h, means: Failures this close count as one}
guarantee: {type: double, unit: share, means: The guaranteed availability}
has_energy_availability: {type: boolean, means: Whether its month is measured well enough to count in an availability by energy}
has_failure: {type: boolean, means: Whether a failure began; empty where failures are not counted}
has_jack_up: {type: boolean, means: Whether the work needed a jack-up vessel}
has_service: {type: boolean, means: Whether a stop for an annual service began}
has_several_assemblies: {type: boolean, means: Whether the text names more than one assembly}
has_trip: {type: boolean, means: Whether a forced outage began}
hazard_cost_per_service: {type: double, unit: currency, means: 'The cost of the failures that follow a service, where the hazard model shows them'}
hazard_ratio: {type: double, unit: ratio, means: The hazard as a multiple of the usual one}
held_days: {type: bigint, unit: days, means: The days on which it was held at that hour}
high: {type: double, means: 'The upper end of the 90% interval of the figure before `low`, in its unit'}
high_pareto_k: {type: bigint, label: Pareto k over 0.7, means: The number of gaps for which leave-one-out is unreliable}
high_water_at: {type: timestamp, means: 'The high water nearest to the middle of the shift, if `plan.tides` gives one'}
hour_at: {type: timestamp, means: The start of the hour}
hours: {type: double, unit: h, means: The time that it is about}
hub_wind_speed_ms: {type: double, unit: m/s, means: The wind speed at the hub's height}
iec_category: {type: varchar, label: Category, means: The IEC 61400-26 category}
inspect_by: {type: date, label: Due from, means: The day by which to look at the part}
inspected_at: {type: timestamp, means: When it was inspected}
inspections: {type: double, means: Inspections per turbine over its design life}
intercept: {type: double, unit: share, means: 'The line''s intercept, as a share of rated power'}
interval_years: {type: double, unit: years, means: The time between inspections}
interventions: {type: bigint, label: Count, means: The number of interventions}
is_advised: {type: boolean, means: 'Whether this crew saves most in this month, and saves anything'}
is_assumed: {type: boolean, means: Whether it is the default that nobody set}
is_chosen: {type: boolean, means: Whether this is the definition that feeds the models}
is_complete: {type: boolean, means: Whether the data reaches its last day}
is_converged: {type: boolean, means: Whether the sampler behind the figure converged}
is_down: {type: boolean, means: Whether one stop took the whole day}
is_failure: {type: boolean, means: 'Whether the gap ends in a failure, and is not censored'}
is_flat: {type: boolean, means: Whether the reading stayed the same all day}
is_held: {type: boolean, means: 'Whether it is the stock that the site holds, by `in_stock`'}
is_impossible: {type: boolean, means: Whether it is mandatory and cannot be planned by its date}
is_in_service: {type: boolean, means: Whether it was not decommissioned by the end of the data}
is_leading: {type: boolean, means: 'Whether this is the part''s one life on the page: of those in use, the likeliest to end soon'}
is_mandatory: {type: boolean, means: 'Whether the law, a consent or a contract sets its date'}
is_observed: {type: boolean, means: Whether there is data on the turbine at that time}
is_offshore: {type: boolean, means: Whether the farm is at sea}
is_open: {type: boolean, means: Whether it lasts to the end of the data}
is_overdue: {type: boolean, means: 'Whether a date of its own, from an order, a routine or a mandatory code, has passed'}
is_probable_misread: {type: boolean, means: Whether it points to a file that was read wrongly}
is_probably_ice: {type: boolean, means: Whether ice probably stopped it}
is_recorded: {type: boolean, means: 'Whether a work order has it. If not, a temperature dropped and stayed down'}
is_repair_time_known: {type: boolean, means: Whether the length of every visit is known}
is_replacement: {type: boolean, means: Whether the part was replaced}
is_simulated: {type: boolean, means: Whether the farm's data is simulated}
is_standing: {type: boolean, means: Whether it still stood at the end of the turbine's SCADA}
is_stop: {type: boolean, means: Whether the row stops the turbine}
is_stopped: {type: boolean, means: 'Whether the row is a stopped turbine, and not an open order'}
is_urgent: {type: boolean, means: 'Whether it is overdue, is mandatory within a week, or costs more to delay by a week than to visit'}
is_used: {type: boolean, means: Whether the line is good enough to serve}
is_warning: {type: boolean, means: Whether the log calls it a warning; empty if the log does not say}
is_wave_forecast: {type: boolean, means: 'Whether the waves are a forecast''s, and not the usual ones of that season'}
is_wind_forecast: {type: boolean, means: 'Whether the wind is a forecast''s, and not the usual one of that season'}
job: {type: varchar, means: 'The job''s name, which is the same in every run'}
job_id: {type: bigint, means: 'The job, by the `event_id` of its first stop'}
jobs: {type: bigint, label: Jobs, means: 'The number of jobs; one may take several stops'}
judged: {type: bigint, label: With data, means: Those with ten days of verdicts in the 60 before them}
kind: {type: varchar, means: The kind of work}
known_until: {type: timestamp, means: Where the turbine's data ends}
label: {type: varchar, means: The group's name}
lacks: {type: varchar, means: 'What the data lacks for it, if anything'}
last_day: {type: date, label: To, means: Its last local day}
last_day_stopped_h: {type: double, unit: h, means: 'Where it ends as a day begins, the stopped hours of that day that keep their category'}
latitude: {type: double, unit: deg, means: Degrees north}
lead_days: {type: double, unit: days, means: How long before the failure an alarm was raised; empty if none stood}
lead_time_days: {type: bigint, unit: days, label: 'Lead time, days', means: From the order to the delivery}
left_out_h: {type: double, unit: h, label: Hours left out, means: Hours that the contract leaves out}
level: {type: varchar, means: Whether `name` is a turbine or a row}
life_left_years: {type: double, unit: years, label: Years thrown away, means: 'The median life that it would still have on that day, if it has lasted'}
likely_reason: {type: varchar, means: 'For underperformance: pitch, direction, freezing, rotor_speed, visit or none_shows'}
limit: {type: varchar, means: The limit that is swept}
line: {type: bigint, means: Its line in that file}
last_answer: {type: varchar, means: 'The site''s last answer, if the job is confirmed, is postponed or has come back'}
local_hour: {type: bigint, means: The hour of the day in the farm's zone}
log_likelihood: {type: double, means: The fit's log likelihood}
log_rows: {type: bigint, means: How many rows the log has for the stop in all}
longitude: {type: double, unit: deg, means: Degrees east}
loss: {type: varchar, means: The kind of loss while running}
lost_energy_method: {type: varchar, means: The method that served for most of its time}
lost_energy_mwh: {type: double, unit: MWh, label: Lost MWh, means: 'Energy lost in stops, over the hours for which it is known; empty if none'}
lost_energy_unknown_h: {type: double, unit: h, label: Hours with unknown loss, means: Stopped hours whose lost energy is not known}
lost_mwh_per_mw_by_day: {type: double, unit: MWh per MW, means: Energy lost to repairs with day shifts alone}
lost_revenue: {type: double, unit: currency, means: The lost energy at the price of its hour}
lost_revenue_per_service: {type: double, unit: currency, means: What a turbine usually makes in the hours of one service}
low: {type: double, means: 'The lower end of the 90% interval of the figure before it, in its unit'}
machine: {type: varchar, means: "The turbine's name, unless it was since repowered"}
maintenance_type: {type: varchar, means: The kind of work}
major_per_year: {type: double, unit: per turbine-year, means: 'Failures whose parts cost 1,000 to 10,000'}
material_cost: {type: double, unit: currency, means: The cost of the parts used}
maybe_down_h: {type: double, unit: h, means: Unsettled hours that count as generating}
maybe_up_h: {type: double, unit: h, means: Unsettled hours that count as down}
mean: {type: double, means: 'The posterior mean; for a covariate, a log hazard ratio'}
mean_active_repair_h: {type: double, unit: h, label: Mean repair h, means: The mean time on the turbine}
mean_downtime_alone_h: {type: double, unit: h, label: Downtime if alone (h), means: The mean downtime of those that were alone}
mean_downtime_h: {type: double, unit: h, label: Mean down h, means: The mean downtime}
mean_downtime_shared_h: {type: double, unit: h, label: With other work (h), means: The mean downtime of the others}
mean_technicians: {type: double, label: Technicians, means: The mean number of technicians}
mean_time_between_h: {type: double, unit: h, label: Mean h between, means: 'Running time per intervention: for corrective work, the MTBF'}
mean_visits: {type: double, label: Visits, means: The mean number of visits}
measure: {type: varchar, means: What is measured}
measured: {type: double, means: 'The day''s mean reading, in the signal''s unit'}
measured_h: {type: double, unit: h, means: Producing hours with a plausible reading}
median_lead_days: {type: double, unit: days, label: 'Median lead, days', means: 'The median warning, over the failures caught'}
median_rate_per_year: {type: double, unit: per turbine-year, means: The median rate of a new farm}
message: {type: varchar, label: Cause, means: The log's text}
meter_energy_mwh: {type: double, unit: MWh, label: Meter MWh, means: "The meter's energy, over the time that both cover"}
metered_h: {type: double, unit: h, means: The hours that the meter covers}
metered_up_h: {type: double, unit: h, means: Hours outside stops that have a power reading}
method: {type: varchar, label: Source, means: The method of estimating potential power}
min_downtime_h: {type: double, unit: h, means: The least downtime that counts}
min_repair_h: {type: double, unit: h, means: The least active repair time that counts}
minor_per_year: {type: double, unit: per turbine-year, means: 'Failures whose parts cost under 1,000'}
model: {type: varchar, means: The model}
money_saved: {type: double, unit: currency, label: Saved at most, means: 'Failures prevented, less the cost of inspections'}
month: {type: date, means: The first day of the local month}
months_that_pay: {type: bigint, means: The number of months in which nights are expected to pay}
most_services: {type: bigint, label: Crews could do, means: The services for which the crews have time}
name: {type: varchar, means: The turbine or the row}
nearness: {type: bigint, means: The neighbour's rank by distance}
needs_crane: {type: boolean, means: Whether it needs a crane or a jack-up}
neighbour: {type: varchar, means: The turbine that the line is on; empty for the others' mean}
neighbours: {type: double, means: The median of the nearest turbines' readings}
next_life_years: {type: double, unit: years, means: The life of the part that will take its place}
nights_worked: {type: double, means: Nights on which the crew had work}
nights_worked_per_week: {type: double, means: The mean of the nights on which the crew had work}
not_before: {type: date, means: The first day on which it may be done}
note: {type: varchar, means: The site's own words}
observed: {type: double, means: What was observed}
observed_from: {type: timestamp, means: The first time at which it was observed}
observed_h: {type: double, unit: h, means: Hours that SCADA or a log covers}
observed_to: {type: timestamp, means: The last time at which it was observed}
occurrences: {type: bigint, label: Times, means: How often it occurs}
opened_at: {type: timestamp, means: When the work began}
option: {type: varchar, label: 'Option, or knots', means: The form of the term that is tried}
order_by: {type: date, means: The last day on which to order the crane and the part}
original_iec_category: {type: varchar, label: Category before, means: Its category before the site's reallocations}
outcome: {type: varchar, means: What the model made of it; `flagged` is a reading too unlikely to be used}
overruled_h: {type: double, unit: h, means: The time for which the log's own account was set aside}
own_rate_per_year: {type: double, unit: per turbine-year, label: Its own rate, means: The farm's rate before pooling}
p_contract_with: {type: double, unit: probability, means: The chance of meeting the contracted availability with night shifts}
p_contract_without: {type: double, unit: probability, means: The same without them}
p_enough: {type: double, unit: probability, label: Chance that it is enough, means: The chance that no failure in the next year waits for a part}
p_fail: {type: double, unit: probability, means: 'For a crack, the chance of failing before the next inspection'}
p_fail_1y: {type: double, unit: probability, means: The chance of failing within a year}
p_fail_30d: {type: double, unit: probability, means: The chance that it fails within 30 days}
p_fails_before: {type: double, unit: probability, label: Fails before it, means: The chance that it fails before its campaign}
p_failure: {type: double, unit: probability, means: The chance of a failure within `days`}
p_faulty: {type: double, unit: probability, means: The total probability of a fault}
p_limit: {type: double, unit: probability, means: The value of `p_fail` beyond which a repair pays}
p_pays: {type: double, unit: probability, means: The chance that night shifts pay}
p_true: {type: double, unit: probability, means: 'For a standing alarm, the chance that it is true: 1 once confirmed, else by the record of its component'}
p_window: {type: double, unit: probability, means: 'The chance of a weather window by the due day: in the plan''s weather if it is planned, else in the usual'}
p_workable: {type: double, unit: probability, label: Workable, means: The chance that the weather allows it; empty with no weather}
parameter: {type: varchar, means: The model's parameter}
part_group: {type: varchar, label: Parts, means: A group of assemblies that both taxonomies can form}
peak_day: {type: double, unit: days, means: The day of the strongest effect}
peak_p_faulty: {type: double, unit: probability, means: The highest probability of a fault in it}
per_assembly: {type: boolean, means: Whether each assembly worked on counts as a failure}
per_turbine_year: {type: double, unit: per turbine-year, label: Per turbine-year, means: Interventions as a rate}
period: {type: integer, means: The number of its four-week period}
period_end: {type: date, means: 'The local day after its last, or after the last with data'}
period_start: {type: date, label: From, means: Its first local day}
place: {type: bigint, means: Its rank by downtime}
planned_cost: {type: double, unit: currency, means: 'What the campaign is expected to spend on it: `costs.repair` if it lasts, and its share of the call'}
planned_h: {type: double, unit: h, means: The hours that it should take on the turbine}
planned_on: {type: date, label: Planned, means: The day of its first visit in the week's plan}
plausible_h: {type: double, unit: h, means: Hours with a plausible reading}
potential_mwh: {type: double, unit: MWh, label: Potential, means: What the wind would have given with no loss. The columns after it sum to it}
potential_share: {type: double, unit: share, means: 'What a running turbine makes, as a share of rated power'}
power_kw: {type: double, unit: kW, means: The mean power}
power_range: {type: double, unit: share, means: 'The highest less the lowest hourly power, as a share of rated'}
power_share: {type: double, unit: share, means: Mean power as a share of rated}
power_squared: {type: double, means: The mean of that share's square}
predicted: {type: double, means: What the model predicted}
price_per_mwh: {type: double, unit: currency/MWh, means: The price of energy}
prior_failures: {type: double, means: The failures of the gamma prior that the fleet amounts to}
prior_years: {type: double, unit: years, means: The turbine-years of that prior}
problem: {type: varchar, means: 'Why the farm has no figures, or no rate'}
procedure: {type: varchar, means: The work procedure}
procedures: {type: bigint, means: The number of different procedures done in it}
producing_h: {type: double, unit: h, means: Hours in which the turbine produced}
proportional_hazards_p: {type: double, unit: probability, label: p of proportional hazards, means: The p-value of the test that the effect is constant in time}
published_major: {type: double, unit: per turbine-year, means: The published rate of major repairs}
published_minor: {type: double, unit: per turbine-year, means: The published rate of minor repairs}
published_per_year: {type: double, unit: per turbine-year, label: Published, means: 'The published rate, with the failures that have no cost data'}
published_replacement: {type: double, unit: per turbine-year, means: The published rate of major replacements}
quantile: {type: double, unit: share, means: The level of the percentile}
question: {type: varchar, means: What is forecast}
r_squared: {type: double, unit: share, means: The share of variance that the line explains}
ramps: {type: bigint, means: The number of ramps laid for each size}
rank: {type: bigint, means: Its place in the list}
rate_per_year: {type: double, unit: per turbine-year, label: Per turbine-year, means: The failure rate}
rated_power_kw: {type: double, unit: kW, means: Nameplate power}
reallocated_h: {type: double, unit: h, label: Hours, means: Stopped hours whose category the site has set}
reason: {type: varchar, means: 'Why, in words'}
repair_class: {type: varchar, label: Class, means: 'The severity, with `manual_restart` set apart from `minor`'}
repairs: {type: double, means: Preventive repairs per turbine over its design life}
replacement_per_year: {type: double, unit: per turbine-year, means: 'Failures whose parts cost over 10,000'}
residual_mwh: {type: double, unit: MWh, label: Residual, means: 'What its curve gives less what it made, while it ran free'}
rest: {type: double, means: 'The other turbines'' figure, in the unit that `measure` names'}
rest_cases: {type: bigint, means: How many visits or interventions the other turbines had}
rest_median: {type: double, unit: h, means: The other turbines' median}
restarted_at: {type: timestamp, means: When the turbine ran again}
restricted: {type: double, means: 'The tidally restricted turbines'' figure, in the unit that `measure` names'}
restricted_cases: {type: bigint, means: How many visits or interventions the restricted turbines had}
restricted_median: {type: double, unit: h, means: The restricted turbines' median}
rests_on: {type: varchar, means: "For `signal_trend`, the rise and the limit in words. For `crack_growth`, its spreads, if they are not the fleet's own"}
returns_when: {type: varchar, means: What would bring the job back}
revenue: {type: double, unit: currency, means: Production at the price of its hour}
rise_per_h: {type: double, unit: per h, means: The upper quartile of a counter's hourly rises}
rotor_speed_rpm: {type: double, unit: rpm, means: Mean rotor speed}
routine: {type: varchar, means: 'The routine that is taken for the service, if there is one'}
rows_duplicate: {type: bigint, label: Exact duplicates, means: Rows that repeat another}
rows_kept: {type: bigint, label: Kept, means: Rows that are used}
rows_read: {type: bigint, means: Rows in the file}
rows_set_aside: {type: bigint, label: Set aside, means: Rows that `rejected_rows` lists}
rul_years: {type: double, unit: years, label: Years left, means: The remaining useful life; in `remaining_life` its median}
rule: {type: varchar, means: The rule for inspecting and repairing}
running_loss: {type: varchar, means: 'The kind of running loss that it tells of, if any'}
saved_mwh_per_mw: {type: double, unit: MWh per MW, means: Energy that night shifts would have saved}
saving_on_single_calls: {type: double, unit: currency, means: 'Against a call of its own on its best day, or running to failure if that is cheaper'}
saving_per_mw: {type: double, unit: currency per MW, means: 'The saving in a week of that month or, with no month, in a year'}
saving_per_mw_week: {type: double, unit: currency per MW and week, label: Saving per MW-week, means: The saving less the crew's cost}
saving_per_mw_year: {type: double, unit: currency per MW and year, means: 'The saving less the crew''s cost, working the months that pay'}
score: {type: double, means: Its score}
services: {type: bigint, means: The services to do in that month}
severity: {type: varchar, means: 'Of a repair: minor, major or replacement'}
severity_by_cost: {type: varchar, means: The same by the cost of its parts alone}
shape: {type: double, means: The shape of the damage curve}
share_in_alarm: {type: double, unit: share, label: Time in alarm, means: The share of time with an alarm standing}
shortfall: {type: double, unit: share, label: Share lost, means: The share of its potential energy that it lost in that time}
shortfall_mwh: {type: double, unit: MWh, label: Shortfall MWh, means: The energy that reaching the guarantee would have added}
shows_ice: {type: boolean, means: 'Whether icing would be found: it needs the temperature, and a curve from mild weather'}
sight: {type: varchar, means: 'seen; no_sign, if no alarm came before any; no_data; or no_sensor, for an assembly that none watches'}
sign: {type: varchar, means: 'What is compared: pitch, rotor_speed, direction, temperature or day'}
signal: {type: varchar, means: The SCADA column}
since: {type: date, means: The first day of the deviation}
slope: {type: double, unit: ratio, means: The line's slope}
slots: {type: bigint, means: The number of SCADA slots that it rests on}
smallest_rise: {type: double, label: Smallest rise, means: 'The smallest rise over 60 days, in `unit`, that is caught four times in five; empty if none tried is'}
smallest_shared_rise: {type: double, label: If its sisters rise too, means: 'The same, where its sisters rise alike'}
smallest_shortfall: {type: double, unit: share, means: The smallest lasting shortfall that would be reported; empty if none can be}
source: {type: varchar, means: The input table}
sources: {type: varchar, means: 'What found the job: stop, derating, underperformance, alarm, life, confirmed, hazard, warning, repeat, order or routine'}
stage: {type: varchar, means: Whether it is a prior or the posterior}
started_at: {type: timestamp, label: From, means: When it began}
starts_on: {type: date, label: From, means: The campaign's first day}
state: {type: varchar, means: 'standing, back_to_normal, answered (nothing was found, or it was fixed) or ended'}
status: {type: varchar, means: 'ok, overdue or reading_flagged'}
step: {type: bigint, means: The number of inspections learnt from}
step_at: {type: double, means: 'By sign: power as a share of rated (for pitch and rotor speed), degrees, °C, or days since the spell began'}
stock: {type: bigint, means: The number of parts that are held}
stops: {type: bigint, label: Stops, means: The number of downtime events}
subject: {type: varchar, means: What follows the turbine in a job's name}
subsystem: {type: varchar, means: The assembly's subsystem}
surprise: {type: double, means: How many standard deviations the reading lay above the model's prediction}
survival: {type: double, unit: probability, means: The chance of no failure for so long}
task_type: {type: varchar, means: The site's type of work}
tasks: {type: bigint, means: The number of tasks}
team: {type: bigint, means: The team's number on that trip. One with two jobs has two rows}
technical_down_h: {type: double, unit: h, means: Hours that technical availability counts as down}
technical_loss_mwh: {type: double, unit: MWh, means: Energy lost in those hours}
technical_up_h: {type: double, unit: h, means: Hours that technical availability counts as available}
technicians: {type: bigint, means: The size of the night crew}
term: {type: varchar, means: The model's term}
threshold: {type: double, unit: probability, means: The probability at which an alarm is raised}
tidal_restriction: {type: varchar, means: How far the tide limits access}
time: {type: timestamp, label: When, means: The time}
timezone: {type: varchar, means: The zone in which times with no offset were read}
to_day: {type: double, unit: days, means: The last day of the spell}
to_year: {type: bigint, means: The last year}
trip: {type: bigint, means: 'The trip of `week_plan`: one vehicle on one day'}
true_alarms: {type: bigint, means: Alarms that a failure followed}
turbine: {type: varchar, means: The turbine}
turbine_energy_mwh: {type: double, unit: MWh, label: Turbines MWh, means: "The turbines' energy, over the time that they and the meter cover"}
turbine_revenue: {type: double, unit: currency, means: "The worth of the turbines' energy in those hours, for which the meter's stands"}
turbine_row: {type: varchar, means: The row or string that it stands in}
turbine_years: {type: double, unit: turbine-years, label: Turbine-years, means: The time observed}
turbines: {type: bigint, means: The number of turbines}
unclassified_h: {type: double, unit: h, means: Stopped hours with no category}
uncovered_h: {type: double, unit: h, means: "The hours of the farm's data for which it has no value; empty for a forecast"}
undecided_alarms: {type: bigint, means: Alarms too recent to judge}
unit: {type: varchar, means: The unit of `excess`}
until: {type: date, means: The last day on which it is accepted or postponed}
up_h: {type: double, unit: h, means: Observed hours with no stop}
utc_day: {type: date, means: The day in UTC}
value: {type: double, unit: h, means: The limit's value}
vehicle: {type: varchar, means: The vessel or van}
verdict: {type: varchar, means: What was found}
version: {type: varchar, means: The farm's version that was compared}
visit: {type: bigint, means: Which of the job's visits this is}
visit_evidence: {type: varchar, means: 'What shows its visits: transfers, work_orders or log'}
visit_id: {type: bigint, means: The visit's number within this version}
visits: {type: bigint, means: The number of visits; empty where no work was being recorded}
warmth_1h: {type: double, unit: share, means: 'The power of the last hour, for thermal lag'}
warmth_4h: {type: double, unit: share, means: The power of the last four hours}
warnings: {type: bigint, means: The kinds of unusual warning in the log}
water_depth_m: {type: double, unit: m, means: The water depth}
wave_height_m: {type: double, unit: m, means: Significant wave height}
weather_cost_per_service: {type: double, unit: currency, means: The wages of the days that a service's team loses to weather}
weeks: {type: bigint, means: The number of replayed weeks in that month}
wind_direction_deg: {type: double, unit: deg, means: Where the wind came from}
wind_height_m: {type: double, unit: m, means: 'The height of that wind, if not the hub''s'}
wind_speed_ms: {type: double, unit: m/s, means: Mean wind speed}
with_balance_of_plant: {type: boolean, means: Whether work on the balance of plant counts}
with_opportunistic: {type: boolean, means: Whether repairs within scheduled stops count}
without_fault_finding: {type: boolean, means: Whether fault finding is left out}
without_outside_causes: {type: boolean, means: Whether stops that are no component's are left out}
without_retrofit_or_service: {type: boolean, means: Whether retrofits and services filed as corrective are left out}
without_unassigned: {type: boolean, means: Whether work with no assembly is left out}
wording: {type: varchar, label: Text, means: The text}
work_from: {type: timestamp, means: When the visit began}
work_order: {type: varchar, label: Order, means: The work order's number}
work_orders: {type: varchar, means: The numbers of the work orders in it}
work_to: {type: timestamp, means: When the visit ended}
workable_share: {type: double, unit: share, label: Workable days, means: The usual share of days whose shift is within the limits on wind and waves}
worth_high: {type: double, unit: currency, means: The upper end of that worth's 90% interval}
worth_low: {type: double, unit: currency, means: The lower end of that worth's 90% interval}
worth_per_year: {type: double, unit: currency, means: 'What the effect earns in a year on all its turbines: energy for power and downtime, and parts for faults'}
year: {type: bigint, means: The local year in which the gap began}
year_start: {type: date, label: Contract year from, means: The first day of its contract year}
