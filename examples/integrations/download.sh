# SITE=http://127.0.0.1:8400/v1/sites/plant sh -e download.sh
curl -fsS "$SITE/technicians/T1/calendar.ics" -o T1.ics
curl -fsS "$SITE/schedule.csv" -o schedule.csv
curl -fsS "$SITE/schedule.xlsx" -o schedule.xlsx
