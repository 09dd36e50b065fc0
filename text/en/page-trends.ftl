## templates/live/trend.html

page-trend-title = Trend of { $name }
page-trend-until-now = { $start } to now
page-trend-from-to = { $start } to { $end }
page-trend-now = Now

## templates/live/chart.html and templates/trends/drawing.html

page-trend-compare-and-zoom = Compare and zoom
page-trend-marks-left-out = There are too many marks, so some before { $time } are left out: zoom in to see them.
page-trend-marks-unread = Some marks are missing. { SENTENCE($reason) }
page-trend-plot-label = Trend of { $name }; the arrow keys read out its values
page-trend-legend = The line is the mean of each { $step }, and the band its minimum and maximum, before any tare. A break is a time with no value.
page-trend-no-value-here = No value here.
page-trend-period = Period
page-trend-trend = Trend

## web/trends/axis.rs

page-trend-short-weekday =
    { $day ->
        [1] Mon
        [2] Tue
        [3] Wed
        [4] Thu
        [5] Fri
        [6] Sat
       *[7] Sun
    }
page-trend-short-month =
    { $month ->
        [1] Jan
        [2] Feb
        [3] Mar
        [4] Apr
        [5] May
        [6] Jun
        [7] Jul
        [8] Aug
        [9] Sep
        [10] Oct
        [11] Nov
       *[12] Dec
    }
page-trend-day-of-week = { $weekday } { $day }
page-trend-day-of-month = { $day } { $month }
page-trend-month-of-year = { $month } { $year }

## web/trends/drawing.rs

page-trend-whole-period-of-all = Whole period
page-trend-happened = { $time }, { $name }: { $what }
page-trend-point = { $time } · { $figures }
page-trend-line = { $label } · { $value }
page-trend-whole-period = Whole period · { $figures }
page-trend-no-values = No values in this period.
page-trend-figures = min { $min } · mean { $mean } · max { $max } { $unit }

## web/trends/subject.rs and window.rs

page-trend-span-minute = 1 min
page-trend-span-10-minutes = 10 min
page-trend-span-hour = 1 h
page-trend-span-day = Day
page-trend-span-week = Week
page-trend-span-month = Month
page-trend-span-year = Year
page-trend-high = High
page-trend-low = Low
page-trend-limit = Limit
web-trend-too-many = { $most } trends at most can be shown together; choose fewer
web-trend-of-nothing = choose at least one instrument to show, or name its ID in `show`
web-trend-unreadable = the history cannot be read: { $cause }
web-trend-in-future = that time has not come yet; choose an earlier one
web-trend-too-long = a period may have { $days } days at most; choose a shorter one

## templates/trends/page.html

page-section-trends = Trends
page-trend-about = Up to { $most } instruments over the same time, with what happened to them.
page-trend-no-instruments-advice = An instrument has a trend from its first reading on.
page-trend-choose = Choose instruments
page-trend-some-offered = Up to { $most } are listed. Filter to find others; those that are ticked stay.
page-trend-trimmed = Steps of { $step } reach back to { $time }.
page-trend-apart = One plot each
page-trend-up-to-now = Period up to now
page-trend-zoom-in = Zoom in
page-trend-zoom-out = Zoom out
page-trend-hint = Drag across a plot to zoom. In a plot, ← and → move the cursor, with Shift from mark to mark; + and - zoom.
page-trend-what-happened = What happened
page-trend-moment = Moment
page-trend-read-values = Read the values
page-trend-nothing-happened = No alarm, weighing or command in this period.
page-trend-no-alarms = No alarm in this period.
page-trend-some-listed = Only { $count } are listed. Zoom in to see the others.

## web/trends/marks.rs

page-trend-mark =
    { $kind ->
        [alarmed] Alarm
        [weighed] Weighing
       *[commanded] Command
    }
page-trend-alarm = { $alarm }: { $detail }
page-trend-alibi-weighing = Weighed { $weight }, alibi ID { $id }
page-trend-process-weighing = Weighed { $weight }, not for trade
page-trend-recalled = { $weighing }; it was made at this time or earlier
page-trend-void = { $weighing } (void)
page-trend-command =
    { $outcome ->
        [done] { $command }, by { $actor }: done
        [refused] { $command }, by { $actor }: refused
        [failed] { $command }, by { $actor }: failed
        [unknown] { $command }, by { $actor }: outcome unknown
       *[requested] { $command }, by { $actor }: requested
    }
