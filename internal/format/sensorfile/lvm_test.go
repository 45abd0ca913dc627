package sensorfile

import "testing"

const (
	lvmHead    = "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n***End_of_Header***\n\n"
	lvmSegment = "Channels\t2\nY_Unit_Label\tN\tg\nX_Dimension\tTime\tTime\nX0\t0.5\t0.5\nDelta_X\t0.25\t0.25\n***End_of_Header***\n"
	lvmPlain   = lvmHead + lvmSegment + "X_Value\tF\ta\tComment\n\t1.5\t4\n\t2.5\t5\tcontact\n\t3.5\t6\n"
	lvmValues  = "F[N] 0.5+0.25: 1.5 2.5 3.5; a[g] 0.5+0.25: 4 5 6"
)

var lvmReadings = []reading{
	{"no times", lvmPlain, lvmValues, ""},
	{"decimal commas", respell(lvmPlain, ".", ","), lvmValues, ""},
	{"commas between cells", respell(lvmPlain, "\t", ",", "Tab", "Comma"), lvmValues, ""},
	{"one column of times", lvmHead + lvmSegment + "X_Value\tF\ta\n0.5\t1.5\t4\n0.75\t2.5\t5\n1\t3.5\t6\n", lvmValues, ""},
	{"times for each channel", lvmHead + "Y_Unit_Label\tN\t\t\xb0C\nX_Value\tF\tX_Value\tT\n0\t1\t0\t4\n1\t2\t10\t5\n2\t3\t\t\n", "F[N] 0+1: 1 2 3; T[°C] 0+10: 4 5", ""},
	{"segments that begin again", lvmPlain + "\n" + lvmSegment + "X_Value\tF\ta\tComment\n\t4.5\t7\n", "F[N] 0.5+0.25: 1.5 2.5 3.5 4.5; a[g] 0.5+0.25: 4 5 6 7", "follow the last"},
	{"a rounded interval", lvmHead + "Delta_X\t0.000977\nX_Value\tF\n\t1\n\t2\n", "F[] 0+0.000977: 1 2", "seems rounded"},
	{"cut short", lvmPlain + "\t4.", lvmValues, "cut short"},
}

var lvmRefusals = []refusal{
	{lvmHead, "no samples"},
	{respell(lvmPlain, "Time", "Frequency"), "runs along Frequency"},
}

func TestLVMReadsEachLayoutOfTimes(t *testing.T) {
	checkReadings(t, lvmReadings)
	checkRefusals(t, lvmRefusals)
}

func FuzzLVM(f *testing.F) { fuzz(f, lvmReadings, lvmRefusals) }
